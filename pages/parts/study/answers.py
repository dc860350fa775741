"""A change's two answers side by side: fitted in with few moves, and planned afresh."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dockline.model import Plan
from dockline.model.text import count_of, format_cost
from dockline.model.what_fits import in_real_money
from dockline.reports.tables.changes import change_tables
from dockline.reports.tables.comparison import unchanged_routes
from dockline.studies.branch import Answers
from dockline.studies.replanning import count_moves
from dockline.workspace.jobs import Job
from pages.parts.plan.maps import show_map
from pages.parts.plan.view import show_gantt
from pages.parts.sheet import show_sheet
from pages.parts.solving import draw_progress

FITTED, AFRESH = "Fitted in", "Planned afresh"
_SHEET = "Sheet of changes"
_TAKE = {FITTED: "Take the fitted plan", AFRESH: "Take the fresh plan"}


def move_penalty_input(usual: float | None) -> float | None:
    """Left blank, it gives the usual one, which is not known before there is a plan."""
    about = "A stop goes to another vehicle only if that saves more than this."
    blank = "The usual" if usual is None else format_cost(usual)
    given = st.number_input(
        "A move must save", 0.0, 1e9, None, 5.0, placeholder=blank, help=about, width=170
    )
    return usual if given is None else given


def progress_after(before: Plan | None) -> Callable[[Job], None]:
    """For `jobs.watch`: the fitted answer is shown while the day is still being planned afresh."""

    def draw(job: Job) -> None:
        fitted = next((update for update in list(job.updates) if isinstance(update, Plan)), None)
        if fitted and before:
            left, right = st.columns(2)
            with left:
                _card(FITTED, before, fitted)
                st.caption("To take it now, press **Stop**.")
            with right:
                draw_progress(job)
        else:
            draw_progress(job)

    return draw


def show_answers(before: Plan, answers: Answers, take: Callable[[Plan], None], key: str) -> None:
    """The cards, each with its button. `take` gets the plan that the planner chose."""
    named = _named(answers)
    for column, (title, plan) in zip(st.columns(2), named.items(), strict=False):
        with column.container(border=True, height="stretch"):
            _card(title, before, plan)
            if st.button(
                _TAKE[title],
                key=f"{key} {title}",
                type="primary" if title == FITTED else "secondary",
            ):
                take(plan)
    if len(named) == 1:
        st.caption("Planning the day afresh found nothing cheaper.")


def show_what_changes(before: Plan, answers: Answers, key: str) -> None:
    named, bar = _named(answers), st.container(horizontal=True, vertical_alignment="center")
    bar.subheader("What changes", anchor=False, width="stretch")
    plan = answers.fitted
    if len(named) > 1:
        choose = partial(bar.segmented_control, required=True, label_visibility="collapsed")
        plan = named[choose("Answer", list(named), default=FITTED, key=f"{key} shown") or FITTED]
    _, greyed = unchanged_routes([before, plan])
    views: dict[str, Callable[[], object]] = {
        "Schedule": lambda: show_gantt(plan, key, greyed=greyed),
        "Map": lambda: show_map(plan, key, greyed=greyed),
        _SHEET: lambda: show_sheet(change_tables(before, plan)),
    }
    _show_tabs(views, f"{key} view")
    if greyed and st.session_state[f"{key} view"] != _SHEET:
        st.caption("A grey route keeps its vehicle and its stops.")


def _show_tabs(views: dict[str, Callable[[], object]], key: str) -> None:
    """Only the open one is drawn: a map in a hidden tab would take the wrong size."""
    for tab, draw in zip(
        st.tabs(list(views), key=key, on_change="rerun"), views.values(), strict=True
    ):
        if tab.open:
            with tab:
                draw()


def _named(answers: Answers) -> dict[str, Plan]:
    fitted, afresh = answers
    is_cheaper = format_cost(afresh.cost.total) != format_cost(fitted.cost.total)
    return {FITTED: fitted, AFRESH: afresh} if is_cheaper else {FITTED: fitted}


def _card(title: str, before: Plan, plan: Plan) -> None:
    cost, moves = in_real_money(plan).cost.total, count_moves(before, plan)
    change = round(cost - in_real_money(before).cost.total, 2)
    with st.container(horizontal=True):
        st.metric(title, format_cost(cost), f"{change:+,.2f}" if change else None, "inverse")
        st.metric("Stops that move", f"{moves:,}", help="To another vehicle, or off the plan.")
    late = sum(stop.minutes_late > 0 for stop in plan.stops)
    facts = [count_of(len(plan.shifts), "vehicle"), count_of(late, "late stop")]
    st.caption(
        " · ".join(facts + [count_of(len(plan.skipped), "skipped order")] * bool(plan.skipped))
    )
