from dataclasses import replace

from dockline import solve
from dockline.studies.changes.orders import drop_retailers
from dockline.studies.generate import day_scenario

LIMITS = {"method": "search", "iterations": 10_000, "workers": 1}


def test_a_huge_skip_penalty_leaves_the_routes_as_good_as_with_the_served_orders_alone():
    ratios = []
    for seed in range(3):
        day = day_scenario(50, "busy", seed)
        day = replace(day, fleet=tuple(replace(vehicle, count=1) for vehicle in day.fleet))
        plan = solve(replace(day, skip_penalty=1e8), **LIMITS)
        served = drop_retailers(day, [skip.retailer for skip in plan.skipped])
        alone = solve(served, start=plan, **LIMITS)
        ratios.append((plan.cost.total - plan.cost.skipped) / alone.cost.total)
    assert sum(ratios) / len(ratios) < 1.12
