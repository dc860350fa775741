"""Road distances for a scenario, and road shapes for a plan's map."""

import time
from dataclasses import replace

import streamlit as st

from dockline.errors import DocklineError
from dockline.model import Plan, Scenario
from dockline.travel import osrm
from pages.parts import session
from pages.parts.text import errors_shown, literal, show_warnings

_WARNINGS = "road warnings"
_SHAPES_FAILED = "road shapes failed at"
_SHAPES_TIMEOUT = 3  # seconds: a map is worth less waiting than a matrix
_SHAPES_PAUSE = 60  # seconds, so that a dead server does not hold up every click


def roads_panel(scenario: Scenario) -> Scenario | None:
    """Offer road distances. Returns the changed scenario, in the run that changes it."""
    if obstacle := osrm.road_obstacle(scenario):
        st.caption(obstacle)
        return None
    _show_travel(scenario)
    with errors_shown():
        if server := osrm.configured_server():
            return _offer(scenario, server)
        st.caption(
            "For distances and driving times by road, start Dockline with `--osrm` and the "
            "address of an OSRM server."
        )
    return None


def route_shapes(plan: Plan) -> list[osrm.Shape] | None:
    """The roads of each route, or None when the map is to draw straight lines."""
    if plan.scenario.distances is None:
        return None
    failed_at = session.notes().get(_SHAPES_FAILED)
    if failed_at is None or time.monotonic() - failed_at > _SHAPES_PAUSE:
        try:
            server = osrm.configured_server(timeout=_SHAPES_TIMEOUT, tries=1)
            return osrm.road_shapes(plan, server) if server else None
        except DocklineError:
            session.notes()[_SHAPES_FAILED] = time.monotonic()
    st.caption("The road server gave no roads to draw, so the map has straight lines for now.")
    return None


def _show_travel(scenario: Scenario) -> None:
    distances = f"straight lines × {scenario.detour_factor:g}"
    times = f"at {scenario.speed:g} km/h"
    stored = "from the table saved with the scenario"
    st.markdown(
        f"Distances are **{stored if scenario.distances else distances}**. "
        f"Driving times are **{stored if scenario.durations else times}**."
    )
    fetched, warnings = session.notes().get(_WARNINGS, (None, ()))
    if scenario.distances == fetched:
        show_warnings(warnings)


def _offer(scenario: Scenario, server: osrm.Server) -> Scenario | None:
    has_tables = bool(scenario.distances or scenario.durations)
    with st.container(horizontal=True, vertical_alignment="center"):
        fetch = st.button("Use road distances", icon=":material/route:")
        drop = has_tables and st.button("Use straight lines")
        estimate = st.checkbox(
            "Estimate legs that have no road",
            help="Where the server finds no road, to an island say, use the straight line.",
        )
    st.caption(f"Positions, and nothing else, are sent to {literal(server.url)}.")
    if has_tables:
        st.caption("Either button replaces the saved tables. Fetch again after moving a retailer.")
    if drop:
        return replace(scenario, distances=None, durations=None)
    return _fetch(scenario, server, estimate) if fetch else None


def _fetch(scenario: Scenario, server: osrm.Server, estimate: bool) -> Scenario:
    text = "Asking the road server…"
    bar = st.progress(0.0, text)
    try:
        roads = osrm.with_roads(
            scenario, server, estimate_missing=estimate, progress=lambda s: bar.progress(s, text)
        )
    finally:
        bar.empty()
    session.notes()[_WARNINGS] = (roads.scenario.distances, roads.warnings)
    return roads.scenario
