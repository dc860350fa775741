"""What every way of planning again shares: its method, its moves, and the bound that it keeps."""

from dataclasses import replace

from dockline.model import Plan, Scenario
from dockline.model.matching import batches_with_vehicles, stops_moved
from dockline.model.outline import Outline, outline_of
from dockline.model.what_fits import stand_in_of


def usual_move_penalty(plan: Plan) -> float:
    """What the plan spends on a stop: a move must save as much to be worth its trouble."""
    return float(f"{(plan.cost.total - plan.cost.skipped) / max(len(plan.stops), 1):.2g}")


def method_for(scenario: Scenario) -> str:
    """Beside a stand-in price, `auto` would pass any routes as within 0.01% of the best."""
    return "search" if stand_in_of(scenario) else "auto"


def count_moves(before: Plan | Outline, after: Plan) -> int:
    """Stops on another vehicle, or skipped: what a move penalty is paid for."""
    earlier = outline_of(before).within(after.scenario)
    return len(stops_moved(after.scenario, batches_with_vehicles(after), earlier))


def with_higher_bound(plan: Plan, earlier: Plan) -> Plan:
    """What was proven of the same inputs stays proven. What a file claimed is not passed on."""
    bound = earlier.given_cost(plan.cost.total).lower_bound
    if bound is None or earlier.scenario.fingerprint != plan.scenario.fingerprint:
        return plan
    return replace(plan, lower_bound=max(min(bound, plan.cost.total), plan.lower_bound or 0.0))
