"""Every bound <= brute force = exact = scip <= every plan, on tiny awkward scenarios.

Bounds are taken from the solvers themselves: a plan's is cut down to its cost, which could hide a
false one. Set DOCKLINE_SEEDS to try more of them than the usual few.
"""

import math
from dataclasses import replace

import pytest

from dockline.model import Retailer, Rule, Scenario, VehicleType, evaluate
from dockline.model.feasibility import oversized_orders, why_no_plan_exists
from dockline.model.matrix import Matrix
from dockline.model.plan import is_proven
from dockline.solvers import exact, lagrangian
from dockline.solvers.lagrangian import ascent
from dockline.solvers.methods import METHODS
from dockline.solvers.run import Run
from tests.brute_force import best_cost
from tests.scenarios import awkward_scenario, depot_scenario, in_currency
from tests.solvers.seeds import seeds

SEEDS = seeds(32)
ROUNDING = 1e-7  # as a share of the cost


def assert_between_every_bound_and_every_plan(scenario):
    """Only `scip` and `exact` must find a plan: hard rules can hide one from a short search."""
    best = best_cost(scenario)
    for name, method in METHODS.items():
        if refusal := method.refusal(scenario):
            assert name in ("exact", "lagrangian-paper")
            assert any(rule in refusal for rule in scenario.rules), name
            continue
        if oversized_orders(scenario) or why_no_plan_exists(scenario):
            assert best == math.inf
            continue
        method.prepare()
        rounds = 5 if name == "lagrangian-paper" else 300
        batches, bound, _ = method.solve(scenario, Run(deadline=math.inf, iterations=rounds))
        cost = math.inf if batches is None else evaluate(scenario, batches).cost.total
        assert (bound or 0) <= best * (1 + ROUNDING), name
        assert cost >= best * (1 - ROUNDING), name
        if name in ("exact", "scip"):
            assert cost == bound == math.inf or is_proven(cost, bound), name
        elif not scenario.rules:
            assert math.isinf(cost) == math.isinf(best), name


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_cost_of_the_papers_day(seed):
    assert_between_every_bound_and_every_plan(awkward_scenario(seed, size=2 + seed % 4))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_cost_with_a_mix_of_a_depots_rules(seed):
    size = 5 if seed % 16 == 15 else 2 + seed % 3
    assert_between_every_bound_and_every_plan(depot_scenario(seed, size))


@pytest.mark.parametrize("seed", seeds(8))
@pytest.mark.parametrize("rate", [1e-9, 1e9])
def test_the_best_cost_in_very_small_and_very_large_money(seed, rate):
    day = depot_scenario if seed % 2 else awkward_scenario
    assert_between_every_bound_and_every_plan(in_currency(day(seed, 2 + seed % 3), rate))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_raw_bound_stays_below_the_proven_best_of_a_larger_day(monkeypatch, seed):
    if seed % 3 == 0:  # the stages of a large day
        monkeypatch.setattr(ascent, "_TOO_FEW_FOR_BANDS", 0)
        monkeypatch.setattr(ascent, "_TOO_FEW_FOR_TIMES", 0)
    scenario = awkward_scenario(seed, size=6 + seed % 5)
    run = Run(deadline=math.inf, iterations=1500)
    batches, best, _ = exact.prove(scenario, run, None)
    if batches is None:
        pytest.skip("the day has no plan, so no bound can be false")
    assert lagrangian.prove(scenario, run, batches if seed % 2 else None).bound <= best + 1e-9


def test_a_huge_penalty_does_not_make_a_cost_of_a_rounding_error():
    """In floating point 480 + 0.1 + 0.1 is past 480.2, yet one van to B and then A is on time."""
    scenario = Scenario(
        retailers=(
            Retailer(id="A", demand=1, processing_time=0.1),
            Retailer(id="B", demand=1, window_end=480.2, late_penalty=1e12),
        ),
        fleet=(VehicleType(name="van", capacity=2),),
        production_start=480,
        distances=Matrix([[0, 0.1, 0.1], [0.1, 0, 9], [0.1, 0.19, 0]]),
    )
    run = Run(deadline=math.inf, iterations=1500)
    assert exact.prove(scenario, run, None).bound == pytest.approx(0.39)
    alone = replace(scenario.retailers[1], processing_time=0.1)
    scenario = replace(scenario, retailers=(alone,), distances=scenario.distances.between([0, 2]))
    assert lagrangian.prove(scenario, run, None).bound == pytest.approx(0.2)


def test_the_scenarios_have_every_awkward_feature():
    days = [awkward_scenario(seed, size=2 + seed % 4).arrays for seed in SEEDS]
    assert any((day.available < len(day.demand) - 1).all() for day in days)
    assert any((day.distance != day.distance.T).any() for day in days)
    assert any((day.distance[0] > day.distance[0, 1] + day.distance[1]).any() for day in days)
    assert any((day.demand[1:] == 0).any() for day in days)
    assert any(not day.processing.any() for day in days)
    assert any(not day.distance.any() for day in days)
    assert any((day.early == math.inf).any() for day in days)
    assert any(day.production_start for day in days)
    assert {rule for seed in SEEDS for rule in depot_scenario(seed, 3).rules} == set(Rule)
