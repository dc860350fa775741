"""The stages with walks, on a day whose workstation is the bottleneck."""

import math

import numpy as np
import pytest

import dockline
from dockline.solvers.labelling.alarm import silent_alarm
from dockline.solvers.labelling.relax import relax
from dockline.solvers.lagrangian.guesses import arcs_of
from dockline.solvers.lagrangian.pricing import timed
from dockline.solvers.lagrangian.pricing.heuristic import price_near
from dockline.solvers.lagrangian.pricing.sizes import sizes_within
from dockline.solvers.lagrangian.relaxation import Relaxation
from dockline.solvers.lagrangian.tether import Tether
from dockline.solvers.lagrangian.walking import Walking
from dockline.solvers.run import Run
from dockline.studies.generate import day_scenario
from tests.solvers.seeds import seeds


class Rush:
    def __init__(self, seed):
        scenario = day_scenario(30, "rush", seed)
        self.plan = dockline.solve(scenario, method="search", iterations=2000, workers=1)
        self.day = relax(scenario)
        self.relaxation = Relaxation(self.day, self.plan.cost.total, len(self.plan.routes))
        self.sizes = sizes_within(self.day, 50, 128, 300.0)
        run = Run(deadline=math.inf, iterations=1)
        self.walking = Walking(self.relaxation, self.plan, run, silent_alarm())
        self.walking.price_production()


def test_keeping_the_time_closes_much_of_the_gap_that_bands_leave():
    rush = Rush(0)
    banded = max(rush.walking.in_bands(rush.sizes))
    bound = max(rush.walking.timed(rush.sizes, banded))
    assert banded + 0.25 * (rush.plan.cost.total - banded) < bound < rush.plan.cost.total


def test_the_last_of_a_few_rounds_is_the_proof():
    rush = Rush(0)
    *estimates, proof = rush.walking.timed(rush.sizes, 0.0, rounds=3)
    assert estimates == [0.0, 0.0]
    assert 0 < proof < rush.plan.cost.total


def test_an_estimate_is_never_given_as_a_bound(monkeypatch):
    def flatter(pricing, multipliers):
        tally = pricing.prove(multipliers)
        tally.bound += 1e6
        return tally

    monkeypatch.setattr(timed.TimedPricing, "estimate", flatter)
    rush = Rush(0)
    assert 0 < max(rush.walking.timed(rush.sizes, 0.0)) < rush.plan.cost.total


@pytest.mark.parametrize("seed", seeds(2))
def test_a_search_over_real_routes_finds_none_below_the_timed_floors(seed):
    rush, draw = Rush(seed), np.random.default_rng(seed)
    relaxation, multipliers = rush.relaxation, rush.walking.multipliers
    multipliers[relaxation.place_rows] *= draw.uniform(1, 2, rush.day.size + 1)
    sizes, prices = sizes_within(rush.day, 200, 256, 300.0), relaxation.prices(multipliers)
    floors = timed.TimedPricing(relaxation, sizes, silent_alarm(), 2).prove(multipliers).proven
    relaxation.margin, routes, excesses = np.inf, list(rush.plan.batches) * 30, []
    for _ in range(10):
        arcs = price_near(relaxation, sizes, prices, routes, draw, silent_alarm())
        routes = [arc.batch for arc in arcs] + list(rush.plan.batches) * 10
        for ((_, stops, *_), _), cost in arcs.items():
            excesses.append(cost - floors.by_size[sizes.of_order[list(stops)].sum(), stops[0]])
    assert -1e-7 <= min(excesses) < 0.02 * relaxation.route_cost


def test_tied_coordinates_change_no_reduced_cost():
    rush, draw = Rush(0), np.random.default_rng(0)
    arcs = [arc for arc, _ in arcs_of(rush.day, rush.plan)]
    tether, multipliers = (
        Tether(rush.relaxation, arcs),
        draw.normal(size=len(rush.relaxation.wanted)),
    )
    coordinates = tether.coordinates(multipliers)
    assert coordinates != pytest.approx(multipliers)
    assert tether.multipliers(coordinates) == pytest.approx(multipliers)
    for plain in map(rush.relaxation.column, arcs):
        tied = tether.column(plain)
        worth = plain.entries @ multipliers[plain.rows]
        assert tied.entries @ coordinates[tied.rows] == pytest.approx(worth)
