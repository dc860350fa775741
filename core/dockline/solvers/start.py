"""Carrying a plan over to a changed scenario, as a place for a solver to begin."""

import math
from collections import Counter
from collections.abc import Collection

from dockline.errors import InputError
from dockline.model import Batch, Plan, Scenario


def carry_over(
    scenario: Scenario, plan: Plan, pinned: Collection[int]
) -> tuple[tuple[Batch, ...], frozenset[Batch]]:
    """The plan's routes that the scenario still allows, and those of them that are pinned.

    Retailers and vehicles are matched by id and name. Dropped retailers leave their routes.
    """
    if strangers := set(pinned) - set(range(len(plan.routes))):
        raise InputError(f"The plan has no route at position {min(strangers)} to pin.")
    kept: dict[int, Batch] = {}
    used: Counter[int] = Counter()
    for position in sorted(range(len(plan.routes)), key=lambda p: p not in pinned):
        route = plan.routes[position]
        ids = [stop.retailer for stop in route.stops if stop.retailer in scenario.place_of]
        if not ids:
            continue
        vehicle = scenario.vehicle_of.get(route.vehicle)
        load = math.fsum(scenario.retailer(name).demand for name in ids)
        if (
            vehicle is not None
            and used[vehicle] < scenario.arrays.available[vehicle]
            and load <= scenario.fleet[vehicle].load_limit
        ):
            kept[position] = Batch(vehicle, tuple(scenario.place_of[name] for name in ids))
            used[vehicle] += 1
        elif position in pinned:
            raise InputError(
                f"Route {position + 1} is pinned, but the fleet has no {route.vehicle} that can "
                "carry it now. Unpin the route, or change the fleet."
            )
    start = tuple(kept[position] for position in sorted(kept))
    return start, frozenset(kept[position] for position in pinned if position in kept)
