"""The answer in a few figures: the cost, the vehicles, and the stops that miss their windows."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from dockline.model import Plan
from dockline.model.text import (
    at_most,
    count_of,
    describe_gap,
    format_cost,
    format_number,
    has_weak_proof,
)
from dockline.model.what_fits import in_real_money
from dockline.reports.labels import isolated, shorten
from dockline.reports.style import EARLY, LATE, SLATE, Mark
from dockline.reports.summary import cost_label, cost_parts
from dockline.reports.tables.totals import fullness
from pages.parts.text import literal

_TYPES_NAMED = 3
_PART_COLOURS = {
    "Vehicles": SLATE,
    "Travel": "#a3b1bf",
    "Earliness": EARLY.colour,
    "Lateness": LATE.colour,
    "Hours": "#3f9c8f",
    "Overtime": "#e8912d",
    "Set-ups": "#8c78a8",
    "Skipped orders": "#9c2f5a",
}


def show_summary(plan: Plan) -> None:
    """The cost and its parts, the gap, the vehicles, and the stops early and late."""
    plan = in_real_money(plan)
    cost, vehicles, late, early = st.columns([1.5, 1.95, 1, 1], border=True, gap="xsmall")
    with cost:
        st.metric(cost_label(plan), format_cost(plan.cost.total), help=_about_gap(plan))
        gap = describe_gap(plan).capitalize()
        st.caption(f":green[:material/verified: {gap}]" if plan.status == "optimal" else gap)
    with vehicles:
        st.metric("Vehicles", f"{len(plan.shifts):,}")
        st.caption(literal(_fleet_in_use(plan)))
    with late:
        _missed(LATE, [stop.minutes_late for stop in plan.stops])
    with early:
        _missed(EARLY, [stop.minutes_early for stop in plan.stops])
    st.html(_cost_bar(plan))


def _about_gap(plan: Plan) -> str:
    meaning = "The best plan lies between the two, and usually nearer to this one."
    if plan.gap and has_weak_proof(plan):
        meaning = (
            f"Here it shows only that the plan is {at_most(plan.gap)}, which is too wide to tell "
            "a good plan from a poor one."
        )
    return (
        f"Beside the plan, Dockline works out a cost that no plan can beat. {meaning} "
        "A longer time limit may narrow the gap."
    )


def _fleet_in_use(plan: Plan) -> str:
    vehicles = (plan.scenario.vehicle(shift.vehicle) for shift in plan.shifts)
    used = Counter(vehicle.type or vehicle.name for vehicle in vehicles)
    types = ", ".join(f"{n} × {isolated(shorten(name, 16))}" for name, n in used.most_common())
    if len(used) > _TYPES_NAMED:
        types = count_of(len(used), "type") if len(used) < len(plan.shifts) else ""
    trips = count_of(len(plan.routes), "trip") if len(plan.routes) > len(plan.shifts) else ""
    share = fullness(plan, plan.routes)
    full = "" if share is None else f"{format_number(100 * share, 1)}% full"
    return " · ".join(filter(None, (types, trips, full)))


def _missed(mark: Mark, minutes: Sequence[float]) -> None:
    missed = [amount for amount in minutes if amount]
    st.metric(f"{mark.glyph} {mark.name} stops", f"{len(missed):,} of {len(minutes):,}")
    if not missed:
        st.caption(f"None is {mark.name.lower()}")
    elif (worst := max(missed)) < 0.1:
        st.caption("By seconds")
    else:
        st.caption(f"By {'up to ' if len(missed) > 1 else ''}{format_number(worst, 1)} min")


def _cost_bar(plan: Plan) -> str:
    cost = plan.cost
    parts = [(name, amount, _PART_COLOURS[name]) for name, amount in cost_parts(plan).items()]
    bar = "".join(
        f'<div style="flex:{amount / cost.total:.5f};background:{colour}"></div>'
        for _, amount, colour in parts
        if amount
    )
    legend = "".join(
        f'<span><span style="color:{colour}">■</span> {name} <b>{format_cost(amount)}</b></span>'
        for name, amount, colour in parts
    )
    return (
        '<div style="display:flex;flex-wrap:wrap;align-items:center;gap:.4rem 1.4rem;'
        f'font-size:.9rem">{legend}<div style="display:flex;flex:1 1 12rem;height:10px;'
        f'border-radius:5px;overflow:hidden">{bar}</div></div>'
    )
