"""A plan as JSON, and back. Reading trusts only the decisions, and works out the rest again."""

import json
import math
from dataclasses import asdict, replace
from typing import Any

from dockline.errors import InputError, Problem
from dockline.model.check import assignment_faults, timing_faults
from dockline.model.evaluate import costed_route
from dockline.model.plan import Batch, Cost, Order, Plan
from dockline.model.scenario import Scenario

FORMAT = 1


def plan_to_json(plan: Plan) -> str:
    document = {
        "format": FORMAT,
        "scenario": {"name": plan.scenario.name, "fingerprint": plan.scenario.fingerprint},
        "method": plan.method,
        "status": plan.status,
        "seconds": plan.seconds,
        "lower_bound": plan.lower_bound,
        "cost": _cost_entry(plan.cost),
        "production": [asdict(order) for order in plan.production],
        "routes": [asdict(route) | {"cost": _cost_entry(route.cost)} for route in plan.routes],
    }
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def plan_from_json(scenario: Scenario, content: str | bytes, file: str = "plan") -> Plan:
    """The plan with its own times, checked and costed against the scenario.

    Its bound is kept only if it was proven for this very scenario.
    """
    try:
        return _read(scenario, _parse(content))
    except InputError as error:
        raise InputError(*(Problem(p.message, file) for p in error.problems)) from None


def stated_total(content: str | bytes) -> float | None:
    """What a plan file says that it costs, if it says."""
    cost = _parse(content).get("cost")
    total = cost.get("total") if isinstance(cost, dict) else None
    return total if isinstance(total, float) else None


def _cost_entry(cost: Cost) -> dict[str, float]:
    return {"total": cost.total, **asdict(cost)}


def _parse(content: str | bytes) -> dict[str, Any]:
    remedy = "Use a file that Dockline exported as JSON."
    try:
        document = json.loads(content, parse_int=float)
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not JSON ({error}). {remedy}") from None
    if not isinstance(document, dict):
        raise InputError(f"This is not a plan. {remedy}")
    if (version := document.get("format", FORMAT)) != FORMAT:
        shown = f"{version:g}" if isinstance(version, float) else repr(version)
        raise InputError(
            f"The plan has format {shown}, and this Dockline reads format {FORMAT}. "
            "Upgrade Dockline to open it."
        )
    return document


def _read(scenario: Scenario, document: dict[str, Any]) -> Plan:
    production = tuple(
        Order(_get(order, "retailer", str), _get(order, "start", float), _get(order, "end", float))
        for order in _get(document, "production", list)
    )
    entries = _get(document, "routes", list)
    batches = _batches(scenario, production, entries)
    made_at = {order.retailer: order.end for order in production}
    routes = [
        costed_route(
            scenario,
            batch,
            ready=max((made_at.get(s["retailer"], 0.0) for s in entry["stops"]), default=0.0),
            departure=_get(entry, "departure", float),
            times=[_get(stop, "service_start", float) for stop in entry["stops"]],
        )
        for batch, entry in zip(batches, entries, strict=True)
    ]
    plan = Plan(scenario, production, tuple(routes))
    if faults := assignment_faults(scenario, batches) + timing_faults(plan):
        raise InputError(*faults)
    return replace(
        plan,
        routes=tuple(sorted(routes, key=lambda route: route.ready)),
        method=_get(document, "method", str) if "method" in document else plan.method,
        seconds=_get(document, "seconds", float) if "seconds" in document else plan.seconds,
        lower_bound=_proven_bound(plan, document),
    )


def _batches(scenario: Scenario, production: tuple[Order, ...], entries: list[Any]) -> list[Batch]:
    vehicles = [_get(entry, "vehicle", str) for entry in entries]
    visits = [[_get(s, "retailer", str) for s in _get(entry, "stops", list)] for entry in entries]
    ids = {order.retailer for order in production}.union(*visits)
    strangers = [f'retailer "{name}"' for name in sorted(ids - scenario.place_of.keys())]
    strangers += [f'vehicle "{name}"' for name in sorted({*vehicles} - scenario.vehicle_of.keys())]
    if strangers:
        remedy = "Open the plan with the scenario that it was made for."
        raise InputError(*(f"The scenario has no {name}. {remedy}" for name in strangers))
    return [
        Batch(scenario.vehicle_of[vehicle], tuple(scenario.place_of[name] for name in stops))
        for vehicle, stops in zip(vehicles, visits, strict=True)
    ]


def _proven_bound(plan: Plan, document: dict[str, Any]) -> float | None:
    if document.get("lower_bound") is None:
        return None
    bound, made_for = _get(document, "lower_bound", float), document.get("scenario")
    known = made_for.get("fingerprint") if isinstance(made_for, dict) else None
    if known not in (None, plan.scenario.fingerprint):
        return None
    if bound > plan.cost.total * (1 + 1e-6) + 1e-3:
        raise InputError(f"The lower bound, {bound}, is above the plan's cost. Remove it.")
    return min(bound, plan.cost.total) if known else None


def _get(entry: Any, key: str, kind: type) -> Any:
    value = entry.get(key) if isinstance(entry, dict) else None
    if not isinstance(value, kind) or (isinstance(value, float) and not math.isfinite(value)):
        wanted = {str: "text", float: "a number", list: "a list"}[kind]
        shown = json.dumps(entry, ensure_ascii=False)[:80]
        raise InputError(f'"{key}" must be {wanted} in {shown}. Export the plan again, or fix it.')
    return value
