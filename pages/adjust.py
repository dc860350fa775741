"""Change today's plan by hand, undo, and plan around pinned routes."""

import streamlit as st

from dockline import solve
from dockline.model import Plan
from dockline.model.edits import History
from dockline.model.text import count_of, describe_gap, format_cost, format_number
from dockline.reports.tables import route_table, stop_table
from dockline.workspace.process import Task
from pages.parts import jobs, session, study_edits, study_plans
from pages.parts.plan_view import require_plan, show_gantt, show_map
from pages.parts.solving import draw_progress
from pages.parts.text import errors_shown

HISTORY, PINNED = "edit history", "pinned routes"


def history_of(plan: Plan) -> History:
    """A plan that came from another page begins a new history."""
    history: History | None = session.notes().get(HISTORY)
    return history if history and history.plan is plan else History((plan,))


def go_to(history: History) -> None:
    session.notes()[HISTORY] = history
    session.set_plan(history.plan)
    st.rerun()


def show_effect(history: History) -> None:
    """Where the plan stands, and what the last edit did to it."""
    figures = {
        "Total cost": (lambda plan: plan.cost.total, format_cost),
        "Vehicles": (lambda plan: len(plan.routes), format_number),
        "Late stops": (lambda plan: sum(s.minutes_late > 0 for s in plan.stops), format_number),
        "Minutes late": (
            lambda plan: round(sum(s.minutes_late for s in plan.stops)),
            format_number,
        ),
    }
    for column, (label, (figure, text)) in zip(st.columns(4), figures.items(), strict=True):
        now = figure(history.plan)
        change = round(now - figure(history.undo().plan), 2)
        column.metric(label, text(now), text(change) if change else None, "inverse")


def offer_undo(history: History) -> None:
    idle = not history.edits or jobs.is_active("replan")
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Undo", icon=":material/undo:", disabled=idle):
            go_to(history.undo())
        if st.button("Undo all", disabled=idle):
            go_to(History(history.plans[:1]))
        words = f"{describe_gap(history.plan).capitalize()}."
        if history.edits:
            before = format_cost(history.plans[0].cost.total)
            words += f" It cost {before} before your {count_of(history.edits, 'change')}."
        st.caption(words)


def pin_and_replan(history: History) -> None:
    plan, desk, routes = history.plan, session.desk(), study_edits.route_choices(history.plan)
    # Pins are remembered by their vehicle and stops, because planning again renumbers the routes.
    kept = [k for k, batch in enumerate(plan.batches) if batch in session.notes().get(PINNED, ())]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pinned = st.multiselect(
            "Routes to pin", range(len(routes)), kept, routes.__getitem__, key=f"pin {id(plan)}"
        )
        seconds = study_plans.seconds_input("Seconds to plan", 5)
        pressed = st.button("Plan the rest again", type="primary")
    st.caption("A pinned route keeps its vehicle and stops. Its batch may be made at another time.")
    session.notes()[PINNED] = [plan.batches[position] for position in pinned]

    def keep(replanned: Plan) -> None:
        if desk.plan is plan:
            desk.notes[HISTORY] = history.then(replanned)
            desk.set_plan(replanned)

    if pressed:
        options = {"start": plan, "pinned": pinned, "time_limit": seconds}
        jobs.start("replan", Task(solve, (plan.scenario,), options, ("auto",)), "Planning", keep)


def offer_edits(history: History) -> None:
    forms = {
        "Move a stop": study_edits.move_stop,
        "Reorder batches": study_edits.move_batch,
        "Change a vehicle": study_edits.change_vehicle,
    }
    *tabs, pinning = st.tabs([*forms, "Pin routes and plan again"], key="edit")
    for tab, form in zip(tabs, forms.values(), strict=True):
        with tab, errors_shown():
            edited = form(history.plan)
            if edited and edited.batches == history.plan.batches:
                st.info("The plan is like that already.")
            elif edited:
                go_to(history.then(edited))
    with pinning:
        pin_and_replan(history)


st.title("Adjust")
st.caption("Change today's plan by hand. Every departure and cost follows at once.")
history = history_of(require_plan())
show_effect(history)
offer_undo(history)
jobs.watch("replan", draw_progress)
if not jobs.is_active("replan"):
    with st.container(border=True):
        offer_edits(history)
schedule, roads, routes, stops = st.tabs(
    ["Schedule", "Map", "Routes", "Stops"], key="view", on_change="rerun"
)
with schedule:
    show_gantt(history.plan, "adjust")
with roads:
    if roads.open:
        show_map(history.plan, "adjust")
routes.dataframe(route_table(history.plan).frame(), hide_index=True, placeholder="")
stops.dataframe(stop_table(history.plan).frame(), hide_index=True, placeholder="")
