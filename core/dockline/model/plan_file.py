"""A plan as JSON, and back. Reading trusts only the decisions, and works out the rest again."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from dockline.errors import InputError, Problem
from dockline.model.batch import Batch, numbered
from dockline.model.check import assignment_faults, timing_faults
from dockline.model.evaluate import costed_plan, with_numbers
from dockline.model.outline_file import (
    decisions,
    own_numbers,
    parse,
    problems_of,
    value_of,
    workstations_out,
)
from dockline.model.plan import BOUND_ROUNDING, Plan
from dockline.model.route import Cost, Route
from dockline.model.scenario import Scenario

MAX_PLAN_MB = 20

# What format 2 adds. The paper's day has no use for any of it.
_DEPOT_COSTS = ("hours", "overtime", "setup", "skipped")
_DEPOT_KEYS = (
    "workstation",
    "vehicle_number",
    "trip",
    "loading_time",
    "loads",
    "returns",
    "overtime",
)
_BOUNDS = ("lower_bound", "claimed_bound")


def plan_to_json(plan: Plan) -> str:
    version = _format_needed(plan)
    unused = set(() if plan.scenario.rules else _DEPOT_KEYS)
    if [r.vehicle_number for r in plan.routes] != [b.number for b in numbered(plan.batches)]:
        unused -= {"vehicle_number"}  # kept from an earlier plan

    def cost_entry(cost: Cost) -> dict[str, Any]:
        return {"total": cost.total} | _without(asdict(cost), _DEPOT_COSTS if version == 1 else ())

    def route_entry(route: Route) -> dict[str, Any]:
        entry = asdict(route) | {"cost": cost_entry(route.cost), "loads": dict(route.loads)}
        return _without(entry, unused)

    document = {
        "format": version,
        "scenario": {"name": plan.scenario.name, "fingerprint": plan.scenario.fingerprint},
        "method": plan.method,
        "status": plan.status,
        "seconds": plan.seconds,
        "lower_bound": plan.lower_bound,
        **({} if plan.claimed_bound is None else {"claimed_bound": plan.claimed_bound}),
        **({} if plan.now is None else {"now": plan.now, "workstations_out": sorted(plan.down)}),
        "cost": cost_entry(plan.cost),
        **({} if version == 1 else {"skipped": [asdict(skip) for skip in plan.skipped]}),
        "production": [_without(asdict(order), unused) for order in plan.production],
        "routes": [route_entry(route) for route in plan.routes],
    }
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def plan_from_json(
    scenario: Scenario, content: str | bytes, file: str = "plan", *, trusted: bool = False
) -> Plan:
    """The plan with its own times, checked and costed against the scenario.

    Its bound is kept only if it is for this very scenario. Anyone can edit a file, so the bound
    is the file's claim, unless the content is `trusted` to be as Dockline stored it.
    """
    with problems_of(file):
        return _read(scenario, parse(content), trusted)


def check_plan_size(file: str, size: int) -> None:
    """Before it is read: parsing takes over ten times a file's size in memory."""
    if size > MAX_PLAN_MB * 2**20:
        message = (
            f"This is over {MAX_PLAN_MB} MB, the limit for a plan. "
            "Use a file that Dockline exported as JSON."
        )
        raise InputError(Problem(message, file))


def stated_total(content: str | bytes) -> float | None:
    """What a plan file says that it costs, if it says."""
    cost = parse(content).get("cost")
    total = cost.get("total") if isinstance(cost, dict) else None
    return total if isinstance(total, float) else None


def _format_needed(plan: Plan) -> int:
    needs = [
        plan.skipped,
        len(plan.shifts) < len(plan.routes),
        any(order.workstation > 1 for order in plan.production),
        any(getattr(plan.cost, part) for part in _DEPOT_COSTS),
    ]
    return 2 if any(needs) else 1


def _without(entry: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if key not in keys}


def _read(scenario: Scenario, document: dict[str, Any], trusted: bool) -> Plan:
    production, trips = decisions(document)
    ids = {order.retailer for order in production}.union(*(trip.stops for trip in trips))
    vehicles = {trip.vehicle for trip in trips}
    strangers = [f'retailer "{name}"' for name in sorted(ids - scenario.place_of.keys())]
    strangers += [f'vehicle "{name}"' for name in sorted(vehicles - scenario.vehicle_of.keys())]
    if strangers:
        remedy = "Open the plan with the scenario that it was made for."
        raise InputError(*(f"The scenario has no {name}. {remedy}" for name in strangers))
    batches = [
        Batch(
            scenario.vehicle_of[trip.vehicle],
            tuple(scenario.place_of[name] for name in trip.stops),
            trip.vehicle_number,
        )
        for trip in trips
    ]
    if faults := assignment_faults(scenario, batches, own_numbers(trips)):
        raise InputError(*faults)
    plan = costed_plan(scenario, batches, production, [trip.times for trip in trips])
    plan = with_numbers(plan, own_numbers(trips))
    if faults := timing_faults(plan):
        raise InputError(*faults)
    bound, claimed = (_bound(plan, document, key, trusted) for key in _BOUNDS)
    return replace(
        plan,
        method=value_of(document, "method", str, plan.method),
        seconds=value_of(document, "seconds", float, plan.seconds),
        lower_bound=bound if trusted else None,
        claimed_bound=claimed if trusted or bound is None else bound,
        now=value_of(document, "now", float, None),
        down=workstations_out(document),
    )


def _bound(plan: Plan, document: dict[str, Any], key: str, trusted: bool) -> float | None:
    if document.get(key) is None:
        return None
    bound, made_for = value_of(document, key, float), document.get("scenario")
    known = made_for.get("fingerprint") if isinstance(made_for, dict) else None
    if known not in (None, plan.scenario.fingerprint):
        return None
    if trusted and bound > plan.cost.total * (1 + BOUND_ROUNDING):
        return None  # the first release stored what an edited file claimed
    if bound > plan.cost.total * (1 + 1e-6) + 1e-3:
        raise InputError(f"The lower bound, {bound}, is above the plan's cost. Remove it.")
    return min(bound, plan.cost.total) if known else None
