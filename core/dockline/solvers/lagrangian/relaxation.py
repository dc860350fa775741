"""The rules that are relaxed, each with its multiplier.

They are laid out as rows: each place is served once; the fleet's rules hold; at most one route
is on the workstation throughout each period of production time; and the cuts hold.
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.day import Day, Network
from dockline.solvers.lagrangian.bits import WORD
from dockline.solvers.lagrangian.cuts import Cut, CutPrices, cut_members, cut_prices
from dockline.solvers.lagrangian.fleet import ROUNDING, fleet_rules, useful_vehicles
from dockline.solvers.lagrangian.workstation import PERIODS, Potential, potential_from

MAX_CUTS = 2 * WORD

_KEPT_LEGS = 12_000_000  # in the networks that are kept from round to round
_MARGIN = 0.004  # of a route's cost


class Prices(NamedTuple):
    """Multipliers as pricing reads them."""

    prize: Floats  # by place
    skip: Floats  # by place, the reduced cost of leaving it out
    charge: Floats  # by vehicle type, for a trip
    minute: Floats  # by vehicle type, for a minute of loading, driving or service
    potential: Potential
    cuts: CutPrices
    total: float  # a plan costs at least this plus the reduced costs of its routes


class Arc(NamedTuple):
    """A route on the path through production time. Its stops may repeat."""

    batch: Batch
    ready: float


class Column(NamedTuple):
    """An arc's entries in the rows, or a slack variable's."""

    rows: Ints
    entries: Floats


class Relaxation:
    def __init__(self, day: Day, cost: float, routes: int) -> None:
        """The cost and routes of a typical plan scale the effort. No proof rests on them."""
        self.day, self.cost, self.order_cost = day, cost, cost / day.size
        self.route_cost = cost / max(1, routes)
        self.route_work = day.setup_time + float(day.processing.sum()) / max(1, routes)
        self.margin = _MARGIN * self.route_cost  # a reduced cost below this counts as about zero
        self.vehicles, self.rules = useful_vehicles(day), fleet_rules(day)
        self.periods = PERIODS if day.total_work > 0 and day.time_matters else 0

        places = day.size + 1
        self.place_rows = slice(0, places)
        self.fleet_rows = slice(places, places + len(self.rules.least))
        self.period_rows = slice(self.fleet_rows.stop, self.fleet_rows.stop + self.periods)
        self.cut_rows = slice(self.period_rows.stop, self.period_rows.stop + MAX_CUTS)
        self.wanted = np.ones(self.cut_rows.stop)
        self.wanted[0], self.wanted[self.fleet_rows] = 0, self.rules.least
        self.set_cuts([])
        self._network = lru_cache(max(1, _KEPT_LEGS // places**2))(day.network)

        self._work: list[float] = day.processing.tolist()
        trip = self.rules.per_trip + self.rules.per_vehicle / day.max_trips
        self._trip_entries = [self._fleet_entries(weights) for weights in trip.T]
        self._minute_entries = [self._fleet_entries(weights) for weights in self.rules.per_minute.T]

    def set_cuts(self, cuts: list[Cut]) -> None:
        """Their rows are negated, so that each is a least amount. Columns must be made anew."""
        self.cuts, self._members = cuts, cut_members(cuts, self.day.size + 1)
        self.wanted[self.cut_rows] = np.where(np.arange(MAX_CUTS) < len(cuts), -1.0, 0.0)
        self._cut_rows = [(self.cut_rows.start + np.flatnonzero(m)).tolist() for m in self._members]

    def network(self, vehicle: int, prices: Prices) -> Network:
        return self._network(vehicle, float(prices.minute[vehicle]))

    def sound(self, multipliers: Floats) -> Floats:
        """Near multipliers for which the bound holds, and whose potential is concave."""
        sound = multipliers.copy()
        sound[self.place_rows] = np.minimum(sound[self.place_rows], self.day.skip)
        sound[self.fleet_rows] = sound[self.fleet_rows].clip(0, self.rules.excess_cost)
        sound[self.period_rows] = np.maximum.accumulate(sound[self.period_rows]).clip(max=0)
        sound[self.cut_rows] = np.maximum(0, sound[self.cut_rows])
        return sound

    def prices(self, multipliers: Floats) -> Prices:
        day, rules, sound = self.day, self.rules, self.sound(multipliers)
        prize, fleet = sound[self.place_rows], sound[self.fleet_rows]
        vehicle = day.fixed_cost - fleet @ rules.per_vehicle
        # A trip pays its share of a vehicle that makes all its trips. One that makes fewer pays the
        # rest, which matters to a bound only where that is a gain.
        idle = np.minimum(0, vehicle) * day.available * (1 - 1 / day.max_trips)
        terms = np.concatenate([sound * self.wanted, idle[self.vehicles]])
        return Prices(
            prize=prize,
            skip=day.skip - prize,
            charge=vehicle / day.max_trips + day.setup_cost - fleet @ rules.per_trip,
            minute=-fleet @ rules.per_minute,
            potential=potential_from(-sound[self.period_rows], day.total_work),
            cuts=cut_prices(self._members, sound[self.cut_rows][: len(self.cuts)], words=2),
            total=float(terms.sum() - ROUNDING * np.abs(terms).sum()),
        )

    def column(self, arc: Arc) -> Column:
        day, (vehicle, stops, *_) = self.day, arc.batch
        entries = {**Counter(stops), **self._trip_entries[vehicle]}
        for row, weight in self._minute_entries[vehicle].items():
            entries[row] = entries.get(row, 0.0) + weight * day.busy_minutes(vehicle, stops)
        if self.periods:
            width = day.total_work / self.periods
            end = arc.ready / width
            begin = end - (day.setup_time + sum(self._work[stop] for stop in stops)) / width
            for period in range(max(0, int(begin)), min(int(end) + 1, self.periods)):
                share = min(end, period + 1) - (max(begin, period) if period else begin)
                entries[self.period_rows.start + period] = share
        if self.cuts:
            visits = Counter(row for stop in stops for row in self._cut_rows[stop])
            entries |= {row: -(count // 2) for row, count in visits.items() if count > 1}
        return _column(entries)

    def slack_columns(self, timed: bool) -> list[tuple[float, Column]]:
        """Every choice that is not a route, with its cost."""
        day, rules, periods = self.day, self.rules, self.period_rows
        fleet = range(self.fleet_rows.start, self.fleet_rows.stop)
        skips = [(cost, {place: 1.0}) for place, cost in enumerate(day.skip)]
        cuts = range(self.cut_rows.start, self.cut_rows.start + len(self.cuts))
        surpluses = [(0.0, {row: -1.0}) for row in (*fleet, *cuts)]
        overtime = [(cost, {row: 1.0}) for row, cost in zip(fleet, rules.excess_cost, strict=True)]
        idle_vehicles = [
            (day.fixed_cost[vehicle], self._fleet_entries(rules.per_vehicle[:, vehicle]))
            for vehicle in self.vehicles
            if day.max_trips[vehicle] > 1
        ]
        rows = range(periods.start, periods.stop) if timed else range(0)
        work_done_sooner = [(0.0, {row: 1.0, row + 1: -1.0}) for row in rows[:-1]]
        idle_workstation = [(0.0, {row: 1.0}) for row in rows[-1:]]
        every = skips + surpluses + overtime + idle_vehicles + work_done_sooner + idle_workstation
        return [(float(cost), _column(rows)) for cost, rows in every if rows and cost < np.inf]

    def _fleet_entries(self, weights: Floats) -> dict[int, float]:
        return {row: x for row, x in enumerate(weights.tolist(), self.fleet_rows.start) if x}


def _column(entries: dict[int, float]) -> Column:
    return Column(np.array(list(entries), np.int64), np.array(list(entries.values()), np.float64))
