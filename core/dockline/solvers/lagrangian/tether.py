"""Coordinates for the master in which an order's prize rises with the price of its production.

Dearer production time pays only if the orders made then are worth more by as much. With short steps
in each multiplier on its own, the master would creep along that ridge for dozens of rounds.
"""

from collections.abc import Iterable

import numpy as np

from dockline.model.arrays import Floats
from dockline.solvers.lagrangian.relaxation import Arc, Column, Relaxation


class Tether:
    def __init__(self, relaxation: Relaxation, arcs: Iterable[Arc]) -> None:
        """Each order is tied to the period in which its arc is ready. With no arcs, none is."""
        day, rows = relaxation.day, len(relaxation.wanted)
        self._period, self._pull = np.zeros(rows, np.int64), np.zeros(rows)
        for (_, stops, *_), ready in arcs if relaxation.periods else ():
            width, places = day.total_work / relaxation.periods, list(stops)
            period = min(int(ready / width), relaxation.periods - 1)
            self._period[places] = relaxation.period_rows.start + period
            self._pull[places] = -day.processing[places] / width
        self._is_slack = not self._pull.any()

    def coordinates(self, multipliers: Floats) -> Floats:
        return multipliers - self._pull * multipliers[self._period]

    def multipliers(self, coordinates: Floats) -> Floats:
        return coordinates + self._pull * coordinates[self._period]

    def amounts(self, by_row: Floats) -> Floats:
        """Those that have the same worth at the coordinates as these have at the multipliers."""
        return by_row + np.bincount(self._period, self._pull * by_row, len(by_row))

    def column(self, column: Column) -> Column:
        if self._is_slack:
            return column
        entries = np.zeros_like(self._pull)
        entries[column.rows] = column.entries
        entries = self.amounts(entries)
        return Column(rows := np.flatnonzero(entries), entries[rows])
