"""The inputs for each kind of change. Each gives the changed scenario, and the change in words."""

import math
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dockline.errors import InputError
from dockline.intake import parse_time
from dockline.intake.fields import SETTINGS
from dockline.model import Scenario
from dockline.model.text import count_of, format_time
from dockline.studies.changes.day import (
    scale_demand,
    scale_penalties,
    set_penalties,
    speed_up_workstation,
    start_production_at,
    widen_windows,
)
from dockline.studies.changes.orders import drop_retailers
from dockline.studies.sweep import check_variations, parse_vary
from dockline.studies.sweep.settings import settings_of
from dockline.studies.sweep.variations import varied
from pages.parts.study import fleet
from pages.parts.study.fleet import Changed
from pages.parts.study.orders import as_typed, retailer_label, rush_order
from pages.parts.text import literal, show_warnings

_WIDTH = 240  # of an input in a row that it would not fill


def _demand(scenario: Scenario) -> Changed:
    about = "Every order, and the time to make it, changes by this share."
    percent = st.number_input(
        "Demand up or down (%)", -100, 1000, 10, step=5, help=about, width=_WIDTH
    )
    return scale_demand(scenario, 1 + percent / 100), f"demand {percent:+}%"


def _workstation(scenario: Scenario) -> Changed:
    if (
        st.selectbox("The floor", ["Works faster", "Gets more workstations"], width=_WIDTH)
        != "Works faster"
    ):
        now, most = scenario.workstations, int(SETTINGS["workstations"].highest)
        count = st.number_input(
            f"Workstations (now {now})", 1, most, min(now + 1, most), width=_WIDTH
        )
        return replace(scenario, workstations=count), count_of(count, "workstation")
    about = "At 100% faster every order takes half the time, those with their own times too."
    percent = st.number_input(
        "Workstation faster by (%)", -90, 1000, 20, step=5, help=about, width=_WIDTH
    )
    words = f"workstation {abs(percent)}% {'slower' if percent < 0 else 'faster'}"
    return speed_up_workstation(scenario, 1 + percent / 100), words


def _start(scenario: Scenario) -> Changed:
    now, clock = scenario.production_start, scenario.clock_times
    label = f"Production starts at (now {format_time(now, clock)})"
    suggested = max(now - 30, 0) if now else 30
    minutes = parse_time(st.text_input(label, as_typed(scenario, suggested), width=_WIDTH))
    return start_production_at(scenario, minutes), f"start at {format_time(minutes, clock)}"


def _windows(scenario: Scenario) -> Changed:
    before = st.number_input("Windows open sooner by (min)", 0, value=15, step=5, width=_WIDTH)
    after = st.number_input("Windows close later by (min)", 0, value=15, step=5, width=_WIDTH)
    return widen_windows(scenario, before, after), f"windows {before + after} min wider"


def _penalties(scenario: Scenario) -> Changed:
    how = st.selectbox("Penalties", ["Multiply each retailer's", "Set the same for all"])
    if how.startswith("Multiply"):
        early = st.number_input("Early penalty times", 0.0, value=1.0, step=0.5)
        late = st.number_input("Late penalty times", 0.0, value=2.0, step=0.5)
        words = f"penalties ×{early:g} early, ×{late:g} late"
        return scale_penalties(scenario, early, late), words
    early, late = _penalty("early", scenario.early_penalty), _penalty("late", scenario.late_penalty)
    return set_penalties(scenario, early, late), f"penalties {early:g} early, {late:g} late"


def _penalty(way: str, now: float) -> float:
    options = ["Has a penalty", "Is never allowed"]
    if st.selectbox(f"Serving {way}", options, index=int(now == math.inf)) == options[1]:
        return math.inf
    label = f"{way.capitalize()}, a minute"
    return st.number_input(label, 0.0, value=float(now if now < math.inf else 1), step=0.5)


def _any_setting(scenario: Scenario) -> Changed:
    """Whatever a sweep can vary."""
    settings = {name: s for name, s in settings_of(scenario).items() if s.in_menus}
    name = st.selectbox("Setting", list(settings), format_func=lambda name: settings[name].label)
    setting, is_time = settings[name], settings[name].field.kind == "time"
    now = as_typed(scenario, setting.now) if is_time else f"{setting.now:g}"
    typed = st.text_input(
        "New value", placeholder=now, key=name, help=literal(f"Give {setting.words}.")
    )
    if not typed.strip():
        return scenario, ""
    variation = parse_vary(f"{name}={typed}")
    show_warnings(check_variations(scenario, [variation]))
    if len(variation.values) > 1:
        raise InputError(f'"{typed}" is several values. Give one, with a point for decimals.')
    return varied(scenario, {name: variation.values[0]}), f"{setting.label}: {typed.strip()}"


def _drop(scenario: Scenario) -> Changed:
    labels = {retailer: retailer_label(scenario, retailer) for retailer in scenario.place_of}
    ids = st.multiselect("Retailers to drop", list(labels), format_func=labels.__getitem__)
    if not ids:
        return scenario, ""
    who = scenario.retailer(ids[0]).name if len(ids) == 1 else count_of(len(ids), "retailer")
    return drop_retailers(scenario, ids), f"without {who}"


CHANGES: dict[str, Callable[[Scenario], Changed]] = {
    "Demand": _demand,
    "Workstation": _workstation,
    "Start time": _start,
    "Wider windows": _windows,
    "Penalties": _penalties,
    "Add vehicles": fleet.add_vehicle,
    "Count vehicles": fleet.count_vehicles,
    "Trips, shifts": fleet.trips_and_shifts,
    "Drop retailers": _drop,
    "Rush order": rush_order,
    "Other": _any_setting,
}
