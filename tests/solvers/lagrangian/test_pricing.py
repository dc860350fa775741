"""Each depth of pricing against a list of every route, at random multipliers."""

import math
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

from dockline.model import Batch
from dockline.solvers.labelling.alarm import silent_alarm
from dockline.solvers.labelling.relax import relax
from dockline.solvers.lagrangian.fleet import useful_vehicles
from dockline.solvers.lagrangian.pricing import (
    completion,
    head_space,
    memory,
    pricer,
    tail_space,
    timed,
)
from dockline.solvers.lagrangian.pricing.heuristic import price_near
from dockline.solvers.lagrangian.pricing.packing import DEAREST, PLACES, STOP_BITS
from dockline.solvers.lagrangian.pricing.rounds import RoutePricing, price_walks
from dockline.solvers.lagrangian.pricing.sizes import Sizes, sizes_within
from dockline.solvers.lagrangian.pricing.timed import table
from dockline.solvers.lagrangian.relaxation import Arc, Relaxation
from dockline.solvers.lagrangian.workstation import work_price
from dockline.solvers.run import UnfinishedError
from tests.scenarios import depot_scenario
from tests.solvers.relaxed_routes import fits, trip_cost
from tests.solvers.seeds import seeds

SEEDS = seeds(20)
SIZE = 5


class Trial:
    """Random multipliers, and the true reduced cost of every route at several ready times."""

    def __init__(self, seed, size=SIZE, longest=SIZE, **everywhere):
        scenario, draw = (
            depot_scenario(seed, size, None if seed % 3 else ()),
            np.random.default_rng(seed),
        )
        day = relax(scenario)
        changes = {name: np.full_like(getattr(day, name), x) for name, x in everywhere.items()}
        self.day, self.draw = replace(day, **changes), draw
        self.relaxation = relaxation = Relaxation(self.day, draw.choice([3.0, 3000.0]), routes=1)
        triples = list(combinations(range(1, SIZE + 1), 3))
        relaxation.set_cuts([cut for cut in triples if seed % 2 and draw.random() < 0.4])
        multipliers = draw.uniform(0, draw.choice([40, 150]), len(relaxation.wanted))
        falls = draw.exponential(1, relaxation.periods) * (draw.random(relaxation.periods) < 0.2)
        multipliers[relaxation.period_rows] = np.cumsum(falls) - falls.sum()
        multipliers[relaxation.cut_rows] /= 4
        multipliers = relaxation.sound(multipliers)
        self.multipliers, self.prices = multipliers, relaxation.prices(multipliers)
        self.sizes = sizes_within(self.day, draw.choice([6, 240]), draw.choice([3, 64]), 100.0)
        self.truth = {arc: self.reduced_cost(arc) for arc in self._arcs(longest)}

    def reduced_cost(self, arc):
        column = self.relaxation.column(arc)
        cost = trip_cost(self.day, arc.batch.vehicle, arc.batch.stops, arc.ready)
        return cost - column.entries @ self.multipliers[column.rows]

    def pricing(self):
        return RoutePricing(self.relaxation, self.sizes, silent_alarm(), self.draw.choice([1, 2]))

    def timed_tables(self):
        pricing = timed.TimedPricing(self.relaxation, self.sizes, silent_alarm(), 1)
        return [fill() for fill in pricing._tables(self.prices, {}, self.day.size)]

    def cutoffs(self):
        """Pruning errs, if at all, on the routes that only just make the cutoff."""
        for cutoff in np.quantile(list(self.truth.values()), [0, 0.02, 0.1, 0.4]):
            self.relaxation.margin = float(cutoff) + 1e-3
            yield self.relaxation.margin

    def assert_proof(self, tally):
        for ((_, stops, *_), _), cost in self.truth.items():
            size = self.sizes.of_order[list(stops)].sum()
            assert tally.proven.by_size[size, stops[0]] <= cost + 1e-7

    def _arcs(self, longest):
        day, total = self.day, self.day.total_work
        for count in range(1, longest + 1):
            for stops in permutations(range(1, day.size + 1), count):
                work = min(total, day.setup_time + day.processing[list(stops)].sum())
                for vehicle in useful_vehicles(day):
                    if fits(day, vehicle, stops):
                        for ready in {work, self.draw.uniform(work, total), total}:
                            yield Arc(Batch(vehicle, stops), ready)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_route_is_cheaper_than_the_walks(seed):
    trial = Trial(seed)
    relaxation, threads = trial.relaxation, 1 + seed % 3
    trial.assert_proof(price_walks(relaxation, trial.sizes, trial.prices, silent_alarm(), threads))


@pytest.mark.parametrize("seed", seeds(40))
def test_no_route_is_cheaper_than_the_timed_walks(monkeypatch, seed):
    monkeypatch.setattr(timed, "_FEWEST_SLOTS", [1, 128, 2000][seed % 3 if seed % 2 else 1])
    monkeypatch.setattr(timed, "_MOST_INTERVALS", [1, 3, 12, 12][seed % 4])
    trial = Trial(seed)
    pricing = timed.TimedPricing(trial.relaxation, trial.sizes, silent_alarm(), 1 + seed % 2)
    trial.assert_proof(pricing.prove(trial.multipliers))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_route_is_cheaper_than_its_own_slot_in_a_timed_table(monkeypatch, seed):
    """A floor is the least over all ready times, which would hide an error at most of them."""
    monkeypatch.setattr(timed, "_MOST_INTERVALS", 3)
    trial = Trial(seed) if seed % 4 else Trial(seed, shift_end=60, late_return=3)
    day, potential = trial.day, trial.prices.potential
    for network, subs, width, offset, _, _, walks in trial.timed_tables():
        charges, band = {sub.vehicle: sub.charge for sub in subs}, subs[0].band
        for ((vehicle, stops, *_), ready), cost in trial.truth.items():
            if vehicle in charges and band.start <= ready <= band.end:
                first, size = stops[0], trial.sizes.of_order[list(stops)].sum()
                slot = int((ready + network.minutes[0, first]) / width) - offset
                walk = walks.starts[size, first, max(0, slot - walks.first_start[first])]
                floor = charges[vehicle] + network.travel[0, first]
                work = day.setup_time + day.processing[list(stops)].sum()
                cost += band.rate * work - work_price(potential, work, ready)
                assert floor + walks.unit * (walk >> STOP_BITS) <= cost + 1e-7


def plain_walks(stops, legs, walks):
    """By size and stop: the units onward, by the stop before and slot. No leg sleeps."""
    places, slots = stops.cost.shape
    arriving, onward = np.full((places, places, slots), DEAREST), {}
    for size in range(len(walks.onward)):
        for stop in range(1, places):
            if size >= stops.size[stop]:
                first, after = stops.first[stop], onward[size - stops.size[stop], stop]
                served = after[:, (np.arange(slots) - first).clip(0, after.shape[1] - 1)]
                served = np.minimum(served + (stops.cost[stop] >> STOP_BITS), DEAREST)
                served[:, :first] = DEAREST
                arriving[stop] = np.minimum.accumulate(served[:, ::-1], axis=1)[:, ::-1]
        for origin in np.flatnonzero(size + stops.size < len(walks.onward))[1:]:
            home = walks.onward[0, 0, slice(*stops.columns[origin : origin + 2])] >> STOP_BITS
            onward[size, origin] = least = np.tile(home, (places, 1))
            for stop, travel, lag in zip(*(x[origin] for x in legs), strict=True):
                walk = arriving[stop, origin, stops.first[origin] + lag :][: len(home)]
                allowed = np.arange(places)[:, None] != stop
                np.minimum(least, walk + int(travel / walks.unit), out=least, where=allowed)
    return onward


@pytest.mark.parametrize("seed", seeds(12))
def test_timed_tables_equal_those_of_a_plain_programme(monkeypatch, seed):
    """Coarse units bring many ties, and legs that miss by just one unit."""
    monkeypatch.setattr(timed, "_MOST_INTERVALS", 1)
    if seed % 3:
        monkeypatch.setattr(table, "unit_for", lambda *_: 10.0 * (seed % 3))
    trial = Trial(seed, size=12, longest=0, early=0.3 if seed % 4 else np.inf, late=2, processing=1)
    trial.sizes = sizes_within(trial.day, 1, 1, 300.0)._replace(room=np.full(3, 8))
    *_, stops, legs, walks = trial.timed_tables()[0]
    for (size, origin), plain in plain_walks(stops, legs, walks).items():
        best, other = walks.onward[size, :, slice(*stops.columns[origin : origin + 2])]
        goes_back = best % PLACES == np.arange(1, len(plain))[:, None]
        assert (np.where(goes_back, other, best) >> STOP_BITS == plain[1:]).all()


def test_timed_tables_stay_small_when_all_is_due_long_before_it_is_made():
    trial = Trial(0, longest=0, opens=0, closes=0, processing=10_000)
    assert max(each.walks.starts.shape[2] for each in trial.timed_tables()) < 200


@pytest.mark.parametrize("seed", range(0, 36, 6))  # with no rules and no cuts
def test_with_fine_slots_timed_walks_price_two_stops_almost_truly(monkeypatch, seed):
    """Two stops can neither loop nor hide a load, so only the rounding of time is left."""
    monkeypatch.setattr(timed, "_FEWEST_SLOTS", 20_000)
    monkeypatch.setattr(table, "_WORTH", np.inf)
    trial = Trial(seed)
    day, multipliers = trial.day, trial.multipliers
    multipliers[trial.relaxation.period_rows] = 0
    ones = np.minimum(1, np.arange(SIZE + 1))
    sizes = Sizes(ones, np.full(len(day.capacity), 2), SIZE, 1, trip_minutes=math.inf)
    monkeypatch.setattr(timed, "latest_edge", lambda _: 4 * day.horizon)
    pricing = timed.TimedPricing(trial.relaxation, sizes, silent_alarm(), 1)
    floors = pricing.prove(multipliers).proven.by_size.min(axis=0)
    for first in range(1, SIZE + 1):
        routes = [(first,), *((first, second) for second in range(1, SIZE + 1) if second != first)]
        arcs = [Arc(Batch(v, stops), 0.0) for v in useful_vehicles(day) for stops in routes]
        assert floors[first] == pytest.approx(min(map(trial.reduced_cost, arcs)), abs=1)


@pytest.mark.parametrize("seed", SEEDS)
def test_full_width_finds_the_cheapest_route_and_prices_it_truly(monkeypatch, seed):
    monkeypatch.setattr(pricer, "_NARROWEST", 100)
    trial = Trial(seed)
    pricing = trial.pricing()
    for _ in trial.cutoffs():
        tally = pricing.price(trial.prices)
        trial.assert_proof(tally)
        assert min(tally.arcs.values()) <= min(trial.truth.values()) + 1e-7
        least = min(*tally.arcs.values(), *trial.prices.skip)
        assert tally.proven.by_size.min() == pytest.approx(least, abs=1e-6)
        for arc, cost in tally.arcs.items():
            assert cost == pytest.approx(trial.reduced_cost(arc), abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_proof_holds_with_little_width_memory_or_space(monkeypatch, seed):
    module, limit, value = [
        (memory, "_NEAREST", 1),
        (memory, "_NEAREST", 2),
        (tail_space, "MAX_TAILS", 8),
        (completion, "_FIRST_TOLERANCE", 0),
        (head_space, "_MAX_HEADS", 300),
        (pricer, "_MAX_WAITING", 1),
    ][seed % 6]
    monkeypatch.setattr(module, limit, value)
    trial = Trial(seed)
    for width in (1, 2000):
        monkeypatch.setattr(pricer, "_FIRST_WIDTH", width)
        pricing = trial.pricing()
        for _ in trial.cutoffs():
            trial.assert_proof(pricing.price(trial.prices))


@pytest.mark.parametrize("seed", SEEDS)
def test_enumeration_lists_a_best_order_of_every_set_within_the_gap(seed):
    trial = Trial(seed)
    pricing = trial.pricing()
    for gap in trial.cutoffs():
        found = pricing.enumerate(trial.prices, gap, most=10**6)
        listed = [Batch(v, tuple(row[row > 0].tolist())) for v, rows in found for row in rows]
        for ((vehicle, stops, *_), ready), cost in trial.truth.items():
            if cost < gap - 1e-6:
                alike = {b for b in listed if b.vehicle == vehicle and {*b.stops} == {*stops}}
                assert min(trial.reduced_cost(Arc(b, ready)) for b in alike) <= cost + 1e-6


@pytest.mark.parametrize(
    "limit",
    [(tail_space, "MAX_TAILS", 8), (pricer, "_MAX_WAITING", 1), (head_space, "_MAX_HEADS", 70)],
)
def test_an_enumeration_that_runs_out_of_space_gives_no_routes(monkeypatch, limit):
    monkeypatch.setattr(*limit)
    trial = Trial(0)
    with pytest.raises(UnfinishedError):
        trial.pricing().enumerate(trial.prices, max(trial.truth.values()), most=10**6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_heuristic_prices_its_routes_truly(seed):
    trial = Trial(seed)
    trial.relaxation.margin, starts = np.inf, [arc.batch for arc in trial.truth][::25]
    arcs = price_near(
        trial.relaxation, trial.sizes, trial.prices, starts, trial.draw, silent_alarm()
    )
    assert arcs
    for arc, cost in arcs.items():
        assert cost == pytest.approx(trial.reduced_cost(arc), abs=1e-6)


def test_pricing_that_is_cut_short_gives_no_tally_and_no_routes():
    trial, alarm = Trial(0), ~silent_alarm()
    assert price_walks(trial.relaxation, trial.sizes, trial.prices, alarm) is None
    assert (
        timed.TimedPricing(trial.relaxation, trial.sizes, alarm, 2).prove(trial.multipliers) is None
    )
    assert RoutePricing(trial.relaxation, trial.sizes, alarm).price(trial.prices) is None
    with pytest.raises(UnfinishedError):
        RoutePricing(trial.relaxation, trial.sizes, alarm).enumerate(trial.prices, -1e9, most=10**6)
