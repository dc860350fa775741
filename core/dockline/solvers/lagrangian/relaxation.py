"""The rules that are relaxed, each with its multiplier.

They are laid out as rows: each place is served once; the fleet's rules hold; and one route is on
the workstation throughout each period of production time.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from dockline.model import Arrays, Batch
from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.reach import Reach
from dockline.solvers.lagrangian.fleet import ROUNDING, fleet_rules
from dockline.solvers.lagrangian.workstation import Potential, potential_from

_PERIODS = 48
_MARGIN = 0.004  # of a route's cost


class Prices(NamedTuple):
    """Multipliers as pricing reads them."""

    prize: Floats  # by place
    charge: Floats  # by vehicle type
    potential: Potential
    total: float  # a plan costs at least this plus the reduced costs of its routes


class Arc(NamedTuple):
    """A route on the path through production time. Its stops may repeat."""

    batch: Batch
    ready: float | None  # from the production start; None if it takes no time to make


class Column(NamedTuple):
    """An arc's entries in the rows, or a slack variable's."""

    rows: Ints
    entries: Floats


class Relaxation:
    def __init__(self, arrays: Arrays, reach: Reach, route_cost: float) -> None:
        """`route_cost` is that of a typical route. It scales the effort; no proof rests on it."""
        self.arrays, self.reach, self.route_cost = arrays, reach, route_cost
        self.margin = _MARGIN * route_cost  # a reduced cost below this counts as about zero
        self.rules = fleet_rules(arrays)
        self.total_work = float(arrays.processing.sum())
        can_be_late = (np.isfinite(arrays.closes) & (arrays.late > 0)).any()
        self.periods = _PERIODS if self.total_work > 0 and can_be_late else 0

        places = len(arrays.demand)
        self.place_rows = slice(0, places)
        self.fleet_rows = slice(places, places + len(self.rules.least))
        self.period_rows = slice(self.fleet_rows.stop, self.fleet_rows.stop + self.periods)
        self.wanted = np.ones(self.period_rows.stop)
        self.wanted[0], self.wanted[self.fleet_rows] = 0, self.rules.least

        self._work: list[float] = arrays.processing.tolist()
        self._fleet_entries = [
            {places + rule: weight for rule, weight in enumerate(weights) if weight}
            for weights in self.rules.weights.T.tolist()
        ]

    def sound(self, multipliers: Floats) -> Floats:
        """Near multipliers that reward no broken fleet rule, and whose potential is concave."""
        sound = multipliers.copy()
        sound[self.fleet_rows] = np.maximum(0, sound[self.fleet_rows])
        sound[self.period_rows] = np.maximum.accumulate(sound[self.period_rows])
        return sound

    def prices(self, multipliers: Floats) -> Prices:
        sound = self.sound(multipliers)
        terms = sound * self.wanted
        return Prices(
            prize=sound[self.place_rows],
            charge=self.arrays.fixed_cost - sound[self.fleet_rows] @ self.rules.weights,
            potential=potential_from(-sound[self.period_rows], self.total_work),
            total=float(terms.sum() - ROUNDING * np.abs(terms).sum()),
        )

    def column(self, arc: Arc) -> Column:
        entries = {**Counter(arc.batch.stops), **self._fleet_entries[arc.batch.vehicle]}
        if self.periods and arc.ready is not None:
            width = self.total_work / self.periods
            end = arc.ready / width
            begin = end - sum(self._work[stop] for stop in arc.batch.stops) / width
            for period in range(max(0, int(begin)), min(int(end) + 1, self.periods)):
                share = min(end, period + 1) - (max(begin, period) if period else begin)
                entries[self.period_rows.start + period] = share
        return _column(entries)

    def slack_columns(self, timed: bool) -> list[Column]:
        """A fleet rule may be exceeded, and work may be done sooner than its route needs it."""
        fleet, periods = self.fleet_rows, self.period_rows
        advances = range(periods.start, periods.stop - 1) if timed else ()
        surpluses = [_column({row: -1}) for row in range(fleet.start, fleet.stop)]
        return surpluses + [_column({row: 1, row + 1: -1}) for row in advances]


def _column(entries: dict[int, float]) -> Column:
    return Column(np.array(list(entries), np.int64), np.array(list(entries.values()), np.float64))
