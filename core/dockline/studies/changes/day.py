"""Changes to the whole day: demand, the workstation, the start, windows and penalties."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dockline.model import Retailer, Scenario
from dockline.studies.changes import require


def scale_demand(scenario: Scenario, factor: float) -> Scenario:
    """Every load grows or shrinks, and so does the time to make it, however that was given."""
    require("The demand factor", factor)

    def scaled(retailer: Retailer) -> dict[str, Any]:
        loads = {name: _times(amount, factor) for name, amount in retailer.loads}
        return _scaled(retailer, demand=factor, processing_time=factor) | {"loads": loads}

    return _each_retailer(scenario, scaled)


def speed_up_workstation(scenario: Scenario, factor: float) -> Scenario:
    """At a factor of 2 every order takes half the time, those with times of their own too."""
    require("The workstation's speed", factor, positive=True)
    scenario = replace(scenario, **_scaled(scenario, unit_processing_time=1 / factor))
    return _each_retailer(
        scenario, lambda r: _scaled(r, unit_processing_time=1 / factor, processing_time=1 / factor)
    )


def start_production_at(scenario: Scenario, minutes: float) -> Scenario:
    require("The start of production", minutes)
    return replace(scenario, production_start=minutes)


def widen_windows(scenario: Scenario, before: float, after: float) -> Scenario:
    """Every window opens `before` minutes sooner and closes `after` minutes later."""
    require("The widening of a window", before)
    require("The widening of a window", after)
    return _each_retailer(
        scenario,
        lambda r: {
            # Nothing is served before time 0, and files hold no negative times.
            "window_start": max(r.window_start - before, min(r.window_start, 0.0)),
            "window_end": r.window_end + after,
        },
    )


def scale_penalties(scenario: Scenario, early: float = 1.0, late: float = 1.0) -> Scenario:
    """Retailers' own penalties change in proportion. "Never" is a rule, and stays."""
    require("The early penalty's factor", early)
    require("The late penalty's factor", late)
    scenario = replace(scenario, **_scaled(scenario, early_penalty=early, late_penalty=late))
    return _each_retailer(scenario, lambda r: _scaled(r, early_penalty=early, late_penalty=late))


def set_penalties(scenario: Scenario, early: float, late: float) -> Scenario:
    """One pair of penalties for all, in place of any that retailers have of their own."""
    for what, penalty in (("The early penalty", early), ("The late penalty", late)):
        if penalty != math.inf:
            require(what, penalty)
    scenario = replace(scenario, early_penalty=early, late_penalty=late)
    return _each_retailer(scenario, lambda _: {"early_penalty": None, "late_penalty": None})


def _each_retailer(scenario: Scenario, changed: Callable[[Retailer], dict[str, Any]]) -> Scenario:
    return replace(scenario, retailers=tuple(replace(r, **changed(r)) for r in scenario.retailers))


def _scaled(owner: Scenario | Retailer, **factors: float) -> dict[str, Any]:
    return {
        field: _times(value, factor)
        for field, factor in factors.items()
        if factor != 1 and (value := getattr(owner, field)) not in (None, math.inf)
    }


def _times(value: float, factor: float) -> float:
    """Rounding makes 100 x 1.1 read 110 in a planner's table."""
    return float(f"{value * factor:.14g}")
