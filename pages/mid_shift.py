"""Plan the rest of the day again, around what has begun."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import streamlit as st

from dockline.errors import InputError
from dockline.intake import parse_time
from dockline.model import Plan
from dockline.model.outline import outline_of
from dockline.model.text import count_of, format_time
from dockline.model.underway import begun_by
from dockline.model.what_fits import with_what_fits
from dockline.reports.labels import working_day
from dockline.studies.branch import two_answers
from dockline.studies.replanning import usual_move_penalty
from dockline.studies.shift import Standing, on_the_day
from dockline.workspace.process import Task
from pages.parts import jobs, session
from pages.parts.plan.view import require_plan, show_gantt
from pages.parts.plan.what_fits import wants_what_fits
from pages.parts.study import answers, plans
from pages.parts.study.happenings import HAPPENINGS, WORKSTATION_OUT, how_far
from pages.parts.study.orders import as_typed
from pages.parts.text import errors_shown, show_error

JOB, ASKED = "mid-shift", "plan that was disturbed"


def likely_time(plan: Plan) -> float:
    """The browser's clock, if the plan's day is under way by it."""
    start, end = working_day(plan)
    local = datetime.now(UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    minutes = on_the_day(plan.scenario, 60 * local.hour + local.minute, start, end)
    if not (plan.scenario.clock_times and start < minutes < end):
        minutes = round(start + (max((o.end for o in plan.production), default=end) - start) / 3)
    return max(minutes, plan.now or minutes)


def ask_for_time(plan: Plan) -> float:
    key = f"time now {plan.scenario.fingerprint}"
    st.session_state.setdefault(key, as_typed(plan.scenario, likely_time(plan)))
    typed = parse_time(st.text_input("The time now", key=key, width=130))
    now = on_the_day(plan.scenario, typed, *working_day(plan))
    if plan.now is not None and now < plan.now:
        made = format_time(plan.now, plan.scenario.clock_times)
        raise InputError(f"Today's plan was made at {made}. Give that time, or a later one.")
    return now


def what_happened(standing: Standing) -> Standing | None:
    """None while it contradicts what has begun."""
    offered = [k for k in HAPPENINGS if k != WORKSTATION_OUT or standing.scenario.workstations > 1]
    known = [WORKSTATION_OUT] if standing.start.down and WORKSTATION_OUT in offered else []
    kinds = st.pills("What happened?", offered, default=known, selection_mode="multi")
    try:
        for kind in (kind for kind in offered if kind in kinds):
            with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
                standing = HAPPENINGS[kind](standing)
        begun = begun_by(*standing)
    except InputError as error:
        show_error(error)
        return None
    orders, routes = count_of(len(begun.orders), "order"), count_of(len(begun.routes), "route")
    now = format_time(standing.now, standing.scenario.clock_times)
    st.caption(f"Begun by {now}, and so standing: {orders} and {routes}.")
    return standing


def offer_to_plan(plan: Plan, standing: Standing | None) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        penalty = answers.move_penalty_input(usual_move_penalty(plan))
        seconds = plans.seconds_input("Seconds to plan", 5)
        blocked = standing is None or jobs.is_active(JOB)
        pressed = st.button("Plan the rest of the day", type="primary", disabled=blocked)
    what_fits = wants_what_fits(JOB, standing.scenario if standing else None)
    if (pressed or what_fits) and standing:
        session.notes()[ASKED] = plan
        scenario = with_what_fits(standing.scenario) if what_fits else standing.scenario
        options = {"now": standing.now, "time_limit": seconds}
        task = Task(two_answers, (scenario, standing.start, penalty), options, ("auto",))
        jobs.start(JOB, task, "Planning the rest of the day")


st.title("Mid-shift")
st.caption("Say where the day stands and what happened. What has begun stays as it is.")
plan, now = require_plan(), None
if session.notes().get(ASKED) is not plan:
    jobs.forget(JOB)
if session.plan_is_out_of_date():
    st.info("The scenario has changed since the plan was made. Those changes are planned in too.")
row, below = st.container(horizontal=True), st.container()
with errors_shown():
    with row:
        now = ask_for_time(plan)
        standing = how_far(Standing(session.scenario(), outline_of(plan), now))
    with below:
        offer_to_plan(plan, what_happened(standing))
if found := jobs.watch(JOB, answers.progress_after(plan)):
    at = format_time(found.fitted.now, plan.scenario.clock_times)
    st.subheader(f"The rest of the day, from {at}", anchor=False)
    answers.show_answers(plan, found, plans.adopt, JOB)
    answers.show_what_changes(plan, found, JOB)
elif plan.routes and not jobs.is_active(JOB):
    show_gantt(replace(plan, now=now), JOB)
