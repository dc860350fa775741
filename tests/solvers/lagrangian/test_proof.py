"""Each way to a proof against `exact`, from a poor plan. Set DOCKLINE_SEEDS for more days."""

import math
import random

import numpy as np
import pytest

import dockline
from dockline.model import Depot, Point, Retailer, Rule, Scenario, VehicleType, evaluate
from dockline.model.feasibility import oversized_orders
from dockline.model.plan import is_proven
from dockline.solvers import exact, lagrangian, search
from dockline.solvers.labelling.relax import relax
from dockline.solvers.lagrangian import ascent, generation
from dockline.solvers.lagrangian.bits import to_words
from dockline.solvers.lagrangian.pricing import tail_space
from dockline.solvers.lagrangian.pricing.sizes import sizes_within
from dockline.solvers.lagrangian.proof import deepening, pool, sequence, tree
from dockline.solvers.lagrangian.relaxation import Relaxation
from dockline.solvers.run import Run
from dockline.studies.generate import day_scenario
from tests.brute_force import best_cost
from tests.scenarios import awkward_scenario, depot_scenario, in_currency
from tests.solvers.seeds import seeds

ROUNDING = 1e-9


def words_from_bit_58(places):
    return to_words(np.eye(places, 58 + places, 57, np.bool_) & (np.arange(places) > 0)[:, None], 2)


def only_after_cuts(*given, insist):
    return deepening.deepen(*given, insist=insist) if insist else iter(())


# Small days yield to the first way that is tried, so these take the earlier ways away.
WAYS = {
    "as it comes": [],
    "by the tree": [(tree, "_EFFORT", 0)],
    "by branching alone": [(tree, "_EFFORT", 0), (tree, "_WORTH_CUTTING", math.inf)],
    "with cuts in pricing": [(ascent, "deepen", only_after_cuts)],
    "across the border of two words": [
        (tree, "_EFFORT", 1000),
        *((module, "place_words", words_from_bit_58) for module in (pool, sequence, tail_space)),
    ],
    "after fine walks": [(ascent, "_TOO_FEW_FOR_BANDS", 0)],
    "from poor multipliers": [(generation, "_MOST_PROOFS", 1), (generation, "_FIRST_ROUNDS", 4)],
}


@pytest.fixture(params=WAYS)
def way(request, monkeypatch):
    for setting in WAYS[request.param]:
        monkeypatch.setattr(*setting)
    return request.param


def drawn_day(draw, size):
    seed, rules = draw.randrange(10**6), draw.choice([(), (), {Rule.LOADS, Rule.ACCESS}])
    if draw.random() < 0.3:
        return day_scenario(size, draw.choice(["easy", "busy", "rush"]), seed)
    return in_currency(depot_scenario(seed, size, rules), draw.choice([1, 1, 1e-9, 1e9]))


def searched(scenario, rounds):
    if oversized_orders(scenario):
        return None
    return search.solve(scenario, Run(deadline=math.inf, iterations=rounds)).batches


def from_a_poor_plan(scenario):
    """The cost of the plan that comes back, and the bound."""
    batches, bound, _ = lagrangian.prove(scenario, Run(deadline=math.inf), searched(scenario, 1))
    return evaluate(scenario, batches).cost.total, bound


@pytest.mark.parametrize("seed", seeds(4))
def test_the_proof_agrees_with_exact(way, seed):
    draw = random.Random(f"{way} {seed}")
    while not searched(scenario := drawn_day(draw, 8 + 2 * seed % 9), 1):
        pass
    best = exact.prove(scenario, Run(deadline=math.inf), searched(scenario, 500)).bound
    cost, bound = from_a_poor_plan(scenario)
    assert bound <= best * (1 + ROUNDING)
    assert is_proven(cost, bound)


@pytest.mark.parametrize("seed", seeds(3))
def test_the_proof_agrees_with_the_brute_force_on_the_rules_that_it_takes(way, seed):
    draw = random.Random(f"{way} {seed}")
    rules = {rule for rule in Rule if rule in deepening.RULES and draw.random() < 0.5}
    while not searched(scenario := depot_scenario(draw.randrange(10**6), 4, rules), 1):
        pass
    best, (cost, bound) = best_cost(scenario), from_a_poor_plan(scenario)
    assert bound <= best * (1 + ROUNDING)
    if not rules & {Rule.NEVER_LATE, Rule.SHIFTS}:  # it sees hard limits as dear ones
        assert is_proven(cost, bound)


def test_a_pool_has_room_for_two_bends_at_each_stop():
    """Narrow windows, too close together, with earliness cheaper than lateness."""
    orders = tuple(
        Retailer(
            id=f"R{k}",
            position=Point(k, k % 3),
            demand=1,
            processing_time=100,
            service_time=10 + k,
            window_start=850 + k,
            window_end=860 + 2 * k,
        )
        for k in range(8)
    )
    van, depot = VehicleType(name="van", capacity=8), Depot(position=Point(0, 0))
    later = Retailer(id="later", position=Point(0, 0), demand=1, processing_time=900)
    day = relax(Scenario(retailers=(*orders, later), fleet=(van,), depot=depot, early_penalty=0.2))
    route = np.arange(1, 9, dtype=np.int8)[None]
    made = pool.make_pool(Relaxation(day, 1.0, 1), sizes_within(day, 9), [(0, route)])
    assert 8 + 2 < made.routes["end_bend"][0] <= len(made.bends)


def test_a_pool_that_overflows_proves_nothing_more(monkeypatch):
    monkeypatch.setattr(deepening, "_MAX_ROUTES", 1)
    scenario = awkward_scenario(1, 12)
    best = exact.prove(scenario, Run(deadline=math.inf), None).bound
    assert 0.9 * best < from_a_poor_plan(scenario)[1] <= best * (1 + ROUNDING)


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(
    "scenario",
    [day_scenario(22, "rush", 1), depot_scenario(1, 4, {Rule.TRIPS, Rule.WORKSTATIONS})],
    ids=["beyond exact", "small with a depot's rules"],
)
def test_auto_stops_with_a_proof(scenario, workers):
    assert dockline.solve(scenario, time_limit=3600, workers=workers).status == "optimal"


def test_two_steps_of_almost_the_same_gap_give_a_next_one():
    """Their pools then seem to grow as an enormous power of the gap."""
    before, last = deepening._Step(1.0, 10), deepening._Step(1.0 + 1e-9, 20)
    assert deepening._next_gap(before, last, Run(deadline=math.inf)) == pytest.approx(1.0)
