"""Choosing how to plan, starting the solve, and watching it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dockline.model import Plan
from dockline.model.matching import numbered_like
from dockline.model.plan import is_proven, proven_gap
from dockline.model.text import count_of, format_cost
from dockline.model.what_fits import stand_in_of
from dockline.reports.charts.progress import progress_figure
from dockline.solvers import solve
from dockline.solvers.methods import METHODS
from dockline.solvers.run import Progress
from dockline.studies.replanning import method_for, with_higher_bound
from dockline.workspace.jobs import Job
from dockline.workspace.process import Task
from pages.parts import jobs, session, sheet
from pages.parts.history import is_adjusted

JOB = "plan"

_SECONDS = (2, 5, 10, 30, 60, 120, 300, 600)
_METHOD_NAMES = {
    "auto": "Automatic",
    "search": "Search",
    "exact": "Exact",
    "scip": "SCIP",
    "lagrangian": "Lagrangian",
    "lagrangian-paper": "Lagrangian, as in the paper",
}


def plan_controls() -> None:
    """The Plan button, with the time limit and the method beside it."""
    busy = jobs.is_active(JOB)
    pressed = st.button("Plan", type="primary", width=130, disabled=busy)
    _remembered("Time limit", _SECONDS, 10, _time_limit, width=165, disabled=busy)
    _remembered(
        "Method",
        tuple(METHODS),
        "auto",
        lambda name: _METHOD_NAMES.get(name, name),
        width=215,
        disabled=busy,
        help="\n".join(f"- **{_METHOD_NAMES.get(n, n)}.** {m.summary}" for n, m in METHODS.items()),
    )
    if pressed:
        start()


def draw_progress(job: Job) -> None:
    """The live cost and bound of a job that runs `dockline.solve`: give it to `jobs.watch`."""
    history = [update for update in list(job.updates) if isinstance(update, Progress)]
    limit = job.task.kwargs.get("time_limit")
    standing = _standing(history[-1] if history else Progress(0.0))
    if stand_in_of(session.scenario()):
        standing += " (with the skip penalties)"
    st.progress(min(job.seconds / limit, 1.0) if limit else 0.0, standing)
    # The chart moves once a second: each change takes processor time from the solve.
    shown = [update for update in history if update.seconds <= max(int(job.seconds), 1)]
    st.plotly_chart(progress_figure(shown), key=f"progress {id(job)}", config={"staticPlot": True})


def start() -> None:
    """Plan the loaded scenario, with the method and the time limit that `plan_controls` show."""
    desk, previous = session.desk(), session.plan()
    method, seconds = desk.notes["Method"], desk.notes["Time limit"]
    method = method_for(desk.scenario) if method == "auto" else method
    # A planner who asks again wants no worse. The other methods are chosen for their own answers.
    improve = method in ("auto", "search") and not session.plan_is_out_of_date()
    options = {"method": method, "time_limit": seconds, "start": previous if improve else None}
    options["now"] = previous.now if previous and improve else None

    def adopt(plan: Plan) -> None:
        if replaced := desk.plan:  # not `previous`: the planner may have worked on meanwhile
            if is_adjusted(desk, replaced) and replaced.batches != plan.batches:
                session.put_aside(desk, "Adjusted by hand", replaced)
            plan = numbered_like(with_higher_bound(plan, replaced), replaced)
        sheet.set_changed_plan(desk, plan, since=sheet.held_plan(desk) if improve else None)

    jobs.start(JOB, Task(solve, (desk.scenario,), options, methods=(method,)), "Planning", adopt)


def _standing(progress: Progress) -> str:
    if progress.cost is None:
        return "Looking for a first plan"
    best = f"Best so far: **{format_cost(progress.cost)}**"
    if is_proven(progress.cost, progress.bound):
        return f"{best}, proven best"
    if progress.bound is None or not proven_gap(progress.cost, progress.bound):
        return best
    return f"{best}. No plan can cost less than {format_cost(progress.bound)}."


def _time_limit(seconds: int) -> str:
    return count_of(seconds, "second") if seconds < 60 else count_of(seconds // 60, "minute")


def _remembered(
    label: str, options: tuple[Any, ...], default: Any, name: Callable[[Any], str], **look: Any
) -> None:
    """A selectbox that keeps its choice over a refresh."""
    notes = session.notes()
    st.session_state.setdefault(label, notes.get(label, default))
    notes[label] = st.selectbox(label, options, format_func=name, key=label, **look)
