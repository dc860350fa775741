"""The inputs of a rush order, for a branch and for the middle of a shift."""

import math

import streamlit as st

from dockline.intake import parse_time
from dockline.model import Point, Retailer, Scenario
from dockline.model.text import format_number, format_time
from dockline.studies.changes.orders import add_rush_order, has_matrix
from dockline.studies.shift import on_the_day
from dockline.workspace.shelf import free_name
from pages.parts.text import literal

_NOTICE = 60  # minutes
_WIDTH = 135


def retailer_label(scenario: Scenario, retailer_id: str) -> str:
    name = scenario.retailer(retailer_id).name
    return name if name == retailer_id else f"{name} ({retailer_id})"


def rush_order(scenario: Scenario, now: float = -math.inf) -> tuple[Scenario, str]:
    """The inputs open on a typical order, due as soon as any other that is still to come."""
    typical = sorted(scenario.retailers, key=lambda r: r.demand)[len(scenario.retailers) // 2]
    name = st.text_input("Order", free_name("Rush order", scenario.place_of), width=_WIDTH).strip()
    at, position = _rush_place(scenario)
    demand = st.number_input("Its demand", 0.0, value=float(typical.demand), step=1.0, width=_WIDTH)
    work = st.number_input(
        "Minutes to make it",
        0.0,
        value=float(scenario.processing_time(typical)),
        step=1.0,
        width=_WIDTH,
    )
    service = st.number_input(
        "Minutes at the stop", 0.0, value=float(typical.service_time), step=1.0, width=_WIDTH
    )
    opens = st.text_input("Serve from", placeholder="Any time", width=_WIDTH).strip()
    dues = [retailer.window_end for retailer in scenario.retailers]
    soon = as_typed(scenario, min((due for due in dues if due > now + _NOTICE), default=math.inf))
    closes = st.text_input("Serve by", soon, placeholder="Any time", width=_WIDTH).strip()
    loads = {
        load: st.number_input(
            f"Its {literal(load)}",
            0.0,
            value=dict(typical.loads).get(load, 0.0) + 0.0,
            width=_WIDTH,
        )
        for load in scenario.load_names
    }
    day = scenario.production_start, max([now, *filter(math.isfinite, dues)])
    features = sorted({need for retailer in scenario.retailers for need in retailer.needs})
    order = Retailer(
        loads=tuple(loads.items()),
        needs=tuple(st.multiselect("It needs", features) if features else ()),
        id=name,
        position=position,
        demand=demand,
        processing_time=work,
        service_time=service,
        window_start=on_the_day(scenario, parse_time(opens), *day) if opens else -math.inf,
        window_end=on_the_day(scenario, parse_time(closes), *day) if closes else math.inf,
    )
    return add_rush_order(scenario, order, at), f"rush order of {format_number(demand)}"


def _rush_place(scenario: Scenario) -> tuple[str | None, Point | None]:
    """A retailer to put the order at, or else a new position."""
    places: dict[str | None, str] = {r: retailer_label(scenario, r) for r in scenario.place_of}
    if has_matrix(scenario):
        about = "Travel comes from a matrix, so the order takes this retailer's roads and address."
        label = "At or nearest to"
        return st.selectbox(label, list(places), format_func=places.__getitem__, help=about), None
    places = {None: "A new position"} | places
    at = st.selectbox("Where", list(places), index=1, format_func=places.__getitem__)
    if at is not None:
        return at, None
    x, y = map(float, scenario.depot.position or (0, 0))
    if not scenario.geographic:
        return None, Point(
            st.number_input("x", value=x, width=_WIDTH), st.number_input("y", value=y, width=_WIDTH)
        )
    lat = st.number_input("Latitude", -90.0, 90.0, y, format="%.5f", width=_WIDTH)
    return None, Point(
        st.number_input("Longitude", -180.0, 180.0, x, format="%.5f", width=_WIDTH), lat
    )


def as_typed(scenario: Scenario, minutes: float) -> str:
    """With no thousands separator, which could be read back as a decimal comma."""
    return format_time(minutes, scenario.clock_times).replace(",", "")
