"""Change today's plan by hand, undo, and plan around pinned routes."""

from collections.abc import Callable

import streamlit as st

from dockline import solve
from dockline.model import Plan, Rule
from dockline.model.history import History
from dockline.model.text import describe_gap, format_cost, format_number, format_time
from dockline.model.what_fits import in_real_money
from dockline.studies.replanning import method_for, with_higher_bound
from dockline.workspace.process import Task
from pages.parts import jobs, session, sheet
from pages.parts.history import history_of, set_history
from pages.parts.plan import tables
from pages.parts.plan.maps import show_map
from pages.parts.plan.view import require_plan, show_gantt
from pages.parts.solving import draw_progress
from pages.parts.study import edits, moving, plans
from pages.parts.study.answers import move_penalty_input
from pages.parts.text import errors_shown

PINNED = "pinned routes"
MOST_WITH_RING = 100
PICTURES_SHARE = 0.7  # of the page's width


def go_to(history: History) -> None:
    set_history(session.desk(), history)
    st.rerun()


def show_effect(history: History) -> None:
    """Where the plan stands, and what the last edit did to it."""
    figures: dict[str, tuple[Callable[[Plan], float], Callable[[float], str]]] = {
        "Total cost": (lambda plan: in_real_money(plan).cost.total, format_cost),
        "Vehicles": (lambda plan: len(plan.shifts), format_number),
        "Late stops": (lambda plan: sum(s.minutes_late > 0 for s in plan.stops), format_number),
        "Minutes late": (lambda p: round(sum(s.minutes_late for s in p.stops)), format_number),
    }
    if Rule.SKIPS in history.plan.scenario.rules:
        figures["Skipped"] = (lambda plan: len(plan.skipped), format_number)
    with st.container(horizontal=True):
        for label, (figure, text) in figures.items():
            now = figure(history.plan)
            change = round(now - figure(history.undo().plan), 2)
            st.metric(label, text(now), text(change) if change else None, "inverse")


def offer_undo(history: History) -> None:
    idle, plan = not history.edits or jobs.is_active("replan"), history.plan
    with st.container(horizontal=True):
        if st.button("Undo", icon=":material/undo:", disabled=idle):
            go_to(history.undo())
        if st.button("Undo all", disabled=idle):
            go_to(History(history.plans[:1]))
    words = f"{describe_gap(in_real_money(plan)).capitalize()}."
    if history.edits:
        before = format_cost(in_real_money(history.plans[0]).cost.total)
        words += f" It cost {before} before you began."
    if plan.now is not None:
        words += f" What had begun by {format_time(plan.now, plan.scenario.clock_times)} stays."
    st.caption(words)


def pin_and_replan(history: History) -> None:
    plan, desk, routes = history.plan, session.desk(), edits.route_choices(history.plan)
    rounds = [(batch.vehicle, batch.stops) for batch in plan.batches]  # a pin goes with an edit
    kept = [k for k, route in enumerate(rounds) if route in session.notes().get(PINNED, ())]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pinned = st.multiselect(
            "Routes to pin", range(len(routes)), kept, routes.__getitem__, key=f"pin {rounds}"
        )
        penalty = move_penalty_input(0.0)
        seconds = plans.seconds_input("Seconds to plan", 5)
        pressed = st.button("Plan the rest again", type="primary")
    st.caption("A pinned route keeps its vehicle and stops. Its batch may be made at another time.")
    session.notes()[PINNED] = [rounds[position] for position in pinned]

    def keep(replanned: Plan) -> None:
        if desk.plan is plan:
            set_history(desk, history.then(with_higher_bound(replanned, plan)))

    if pressed:
        method = method_for(plan.scenario)
        options = {"start": plan, "pinned": pinned, "move_penalty": penalty or 0.0, "now": plan.now}
        options |= {"time_limit": seconds, "method": method}
        jobs.start("replan", Task(solve, (plan.scenario,), options, (method,)), "Planning", keep)


def offer_edits(history: History) -> None:
    plan, rules = history.plan, history.plan.scenario.rules
    forms = {"Move a stop anywhere": edits.move_stop}
    if plan.routes:
        forms |= {"Reorder batches": edits.move_batch, "Change a vehicle": edits.change_vehicle}
        forms |= (
            {"Change a workstation": edits.change_workstation} if Rule.WORKSTATIONS in rules else {}
        )
        forms |= {"Skip an order": edits.skip_order} if Rule.SKIPS in rules else {}
    pinning, *tabs = st.tabs(["Pin routes and plan again", *forms], key="edit")
    with pinning:
        pin_and_replan(history)
    for tab, form in zip(tabs, forms.values(), strict=True):
        with tab, errors_shown():
            edited = form(plan, moving.picked(plan))
            if edited and (edited.production, edited.routes) == (plan.production, plan.routes):
                st.info("The plan is like that already.")
            elif edited:
                go_to(history.then(edited))


def show_pictures(plan: Plan) -> None:
    """In a crowd the picked stop's row opens. A ring would redraw the map, and lose its zoom."""
    picked, is_crowd = moving.picked(plan), len(plan.scenario.retailers) > MOST_WITH_RING
    show_map(plan, "adjust", height=400, on_stop=moving.pick, marked=None if is_crowd else picked)
    if plan.routes:
        opened = plan.route_of.get(picked) if picked and is_crowd else None
        key = f"adjust {picked}"  # a new one clears Plotly's own selection, which fades the rest
        show_gantt(plan, key, opened, on_stop=moving.pick, share=PICTURES_SHARE)


st.title("Adjust")
history = history_of(session.desk(), require_plan())
if session.plan_is_out_of_date():
    st.warning("The scenario has changed since this plan was made. Edits keep to the old one.")
jobs.watch("replan", draw_progress)
pictures, beside = st.columns([PICTURES_SHARE, 1 - PICTURES_SHARE])
with pictures:
    show_effect(history)
    show_pictures(history.plan)
with beside.container(key="in-view"):
    offer_undo(history)
    if not jobs.is_active("replan") and (moved := moving.offer_places(history.plan)):
        go_to(history.then(moved))
if not jobs.is_active("replan"):
    with st.container(border=True):
        offer_edits(history)
sheet.offer_sheet()
if history.plan.routes:
    tables.show_causes(history.plan, None)
    tables.show_details(in_real_money(history.plan), None)
