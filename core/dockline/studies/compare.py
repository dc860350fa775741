"""Plans side by side, each measured against the first."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from dockline.errors import InputError
from dockline.model import Plan
from dockline.model.matching import numbered_like
from dockline.model.text import describe_gap, format_cost, format_number
from dockline.model.what_fits import in_real_money
from dockline.studies.verdict import Difference, difference

_TYPES_LISTED = 8


class Measure(NamedTuple):
    """A row of the comparison's table, with a value for each plan."""

    label: str
    values: tuple[float, ...]
    is_cost: bool = False

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(map(self.text, self.values))

    def text(self, value: float) -> str:
        return format_cost(value) if self.is_cost else format_number(value, 1)


@dataclass(frozen=True)
class Comparison:
    names: tuple[str, ...]
    plans: tuple[Plan, ...]  # in real money, and numbered like the first
    measures: tuple[Measure, ...]
    gaps: tuple[str, ...]  # for each plan, how good it is proven to be
    differences: tuple[Difference, ...]  # for each plan but the first


def compare(plans: Mapping[str, Plan] | Iterable[tuple[str, Plan]]) -> Comparison:
    """Compare plans by name. They may belong to different versions of a scenario.

    Routes are shown with the numbers, and so the colours, that they have in the first.
    """
    named = list(plans.items() if isinstance(plans, Mapping) else plans)
    if len(named) < 2:
        raise InputError("A comparison needs two plans or more. Choose another plan.")
    named = [(name, in_real_money(plan)) for name, plan in named]
    named[1:] = [(n, numbered_like(plan, named[0][1], vehicles=False)) for n, plan in named[1:]]
    names, chosen = zip(*named, strict=True)
    return Comparison(
        names=names,
        plans=chosen,
        measures=_measures(chosen),
        gaps=tuple(map(describe_gap, chosen)),
        differences=tuple(difference(chosen[0], name, plan) for name, plan in named[1:]),
    )


def _measures(plans: tuple[Plan, ...]) -> tuple[Measure, ...]:
    costs = {
        "Total cost": [plan.cost.total for plan in plans],
        "Fixed cost": [plan.cost.fixed for plan in plans],
        "Travel cost": [plan.cost.travel for plan in plans],
        "Earliness cost": [plan.cost.earliness for plan in plans],
        "Lateness cost": [plan.cost.lateness for plan in plans],
    }
    costs |= _where_used(
        {
            "Hours cost": [plan.cost.hours for plan in plans],
            "Overtime cost": [plan.cost.overtime for plan in plans],
            "Set-up cost": [plan.cost.setup for plan in plans],
            "Skipped orders' cost": [plan.cost.skipped for plan in plans],
        }
    )
    fleets = [Counter(_type_of(plan, shift.vehicle) for shift in plan.shifts) for plan in plans]
    goes_again = any(len(plan.shifts) < len(plan.routes) for plan in plans)
    types = dict.fromkeys(name for fleet in fleets for name in fleet)
    late = [[s.minutes_late for s in plan.stops if s.minutes_late] for plan in plans]
    early = [[s.minutes_early for s in plan.stops if s.minutes_early] for plan in plans]
    counts: dict[str, Iterable[float]] = {
        "Vehicles": [len(plan.shifts) for plan in plans],
        **{f"Vehicles: {name}": [fleet[name] for fleet in fleets] for name in types if name},
        **_where_used({"Trips": [len(plan.routes) * goes_again for plan in plans]}),
        "Distance": [math.fsum(route.distance for route in plan.routes) for plan in plans],
        "Stops": [len(plan.stops) for plan in plans],
        **_where_used({"Skipped orders": [len(plan.skipped) for plan in plans]}),
        "Late stops": map(len, late),
        "Minutes late": map(math.fsum, late),
        "Most minutes late": [max(minutes, default=0.0) for minutes in late],
        "Early stops": map(len, early),
        "Minutes early": map(math.fsum, early),
        **_where_used({"Minutes of overtime": [sum(s.overtime for s in p.shifts) for p in plans]}),
    }
    return (
        *(Measure(label, tuple(values), is_cost=True) for label, values in costs.items()),
        *(Measure(label, tuple(values)) for label, values in counts.items()),
    )


def _where_used(rows: dict[str, list[float]]) -> dict[str, list[float]]:
    return {label: values for label, values in rows.items() if any(values)}


def _type_of(plan: Plan, name: str) -> str:
    """A long list of plates with no types gets no row for each."""
    vehicle, is_long = plan.scenario.vehicle(name), len(plan.scenario.fleet) > _TYPES_LISTED
    return vehicle.type or ("" if is_long and vehicle.count == 1 else name)
