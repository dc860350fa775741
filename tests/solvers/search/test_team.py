"""Children, the population, and the two ways in which chains work together."""

import math
from collections import Counter

import numpy as np
import pytest

from dockline.model import evaluate
from dockline.model.batch import numbered
from dockline.model.check import fleet_faults, misfits
from dockline.solvers.run import Run
from dockline.solvers.search import Search, tuning
from dockline.solvers.search.anneal import Heat
from dockline.solvers.search.chain import Chain
from dockline.solvers.search.crossover import cross
from dockline.solvers.search.day import make_day
from dockline.solvers.search.population import Member, Population
from dockline.studies.generate import day_scenario
from tests.scenarios import depot_scenario


def annealed(day, seed, rounds, start=(), pinned=()):
    chain = Chain(day, np.random.SeedSequence(seed))
    chain.begin(start, pinned)
    chain.anneal(rounds, Heat(1.0, 0.1, last=1.0))
    return chain


def searched(scenario, rounds, **given):
    search = Search(scenario, Run(deadline=math.inf, iterations=rounds, workers=2, **given))
    search.advance(1.0)
    return search


def test_a_child_keeps_the_pins_and_the_fleet_and_visits_no_place_twice():
    mixed = 0
    for seed in range(60):
        scenario = depot_scenario(seed, 16)
        if not (first := searched(scenario, 5).batches):
            continue
        start = numbered(first)
        pinned = frozenset(start[:1])
        day = make_day(scenario, Run(deadline=math.inf, start=start, pinned=pinned))
        mother, father = (Member(annealed(day, k, 40, start, pinned)) for k in range(2))

        child = cross(day, mother, father, np.random.default_rng(seed)).batches

        assert max(Counter(place for batch in child for place in batch.stops).values()) == 1
        assert start[0][:3] in [batch[:3] for batch in child], seed
        assert not fleet_faults(scenario, child), seed
        assert not any(misfits(scenario, batch) for batch in child), seed
        mixed += child not in (mother.batches, father.batches)
    assert mixed > 15


def test_a_population_keeps_the_cheapest_and_only_one_of_a_kind():
    day = make_day(day_scenario(40, "busy", 1), Run(deadline=math.inf))
    chains = [annealed(day, seed, 30) for seed in range(6)]
    population = Population(Member(chains[0]))
    population.size = 4

    population.admit(chains + chains)

    assert [member.rank for member in population.members] == sorted(map(Chain.rank, chains))[:4]


@pytest.mark.parametrize("way", ["breeding", "regions"])
def test_with_any_mix_of_rules_the_best_plan_costs_what_the_evaluator_says(way, monkeypatch):
    monkeypatch.setattr(tuning, "FOUNDER_ROUNDS", 1)
    monkeypatch.setattr(tuning, "LEAST_CHILD_ROUNDS", 1)
    monkeypatch.setattr(tuning, "CHILD_ROUNDS", 2)
    if way == "regions":
        for name, value in {"BRED_STOPS": 0, "REGION_STOPS": 4, "REGION_VEHICLES": 1}.items():
            monkeypatch.setattr(tuning, name, value)
    planned = 0
    for seed in range(60):
        scenario = depot_scenario(seed, 20)
        search = searched(scenario, 200, seed=seed)
        if search.batches is not None:
            cost = evaluate(scenario, search.batches).cost.total
            assert cost == pytest.approx(search.cost), seed
            planned += 1
    assert planned > 20


def test_an_adopted_plan_is_never_lost():
    scenario = day_scenario(60, "rush", 1)
    good = searched(scenario, 5000)
    search = Search(scenario, Run(deadline=math.inf, iterations=20))
    search.adopt(good.batches)
    search.advance(1.0)
    assert search.cost <= good.cost * (1 + 1e-9)
