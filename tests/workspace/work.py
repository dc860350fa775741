"""Scenarios and plans to store, made without a solver."""

from dataclasses import replace

from dockline.model import Batch, evaluate
from tests.scenarios import awkward_scenario


def some_scenario(seed=0, size=5):
    scenario = awkward_scenario(seed, size)
    first, *others = scenario.fleet
    return replace(scenario, name=f"Day {seed}", fleet=(replace(first, count=None), *others))


def plan_for(scenario, stops_a_route=1):
    """Retailers in their given order, on the largest unlimited type of vehicle."""
    unlimited = [vehicle for vehicle in scenario.fleet if vehicle.count is None]
    vehicle = scenario.fleet.index(max(unlimited, key=lambda vehicle: vehicle.capacity))
    places = range(1, len(scenario.retailers) + 1)
    starts = range(0, len(places), stops_a_route)
    return evaluate(
        scenario, [Batch(vehicle, tuple(places[at : at + stops_a_route])) for at in starts]
    )
