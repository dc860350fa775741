"""Choosing the next multipliers: the best for the arcs priced so far, near the last ones.

This is the linear programme over those arcs, with a quadratic term on each side to steady it.
Its answer only steers the pricing, so no proof rests on its accuracy.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dockline.model import Batch, Plan
from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import kernel
from dockline.solvers.lagrangian.cuts import violated_cuts
from dockline.solvers.lagrangian.guesses import arcs_of
from dockline.solvers.lagrangian.relaxation import MAX_CUTS, Arc, Column, Relaxation
from dockline.solvers.lagrangian.tether import Tether

_PASSES = 6  # over all columns, each followed by
_SWEEPS = 20  # over those that are nearly in use
_ARCS_A_ROW = 10
_CUTS_A_ROUND = 40


@dataclass
class _Variable:
    cost: float
    column: Column
    use: float = 0.0  # how much of it the last solution took


class _Programme(NamedTuple):
    starts: Ints  # by column, where its rows and entries are
    rows: Ints
    entries: Floats
    cost: Floats
    margin: Floats  # a column's use rises from 0 to 1 as its reduced cost falls from this to 0
    use: Floats
    reduced_cost: Floats
    steps: Floats  # by row: how far its multiplier moves for each unit by which the row is missed
    multipliers: Floats


class Master:
    def __init__(
        self, relaxation: Relaxation, plan: Plan | None, period_step: float, *, tied: bool = False
    ) -> None:
        """With no `period_step`, time keeps its price. A plan's routes steady the first steps."""
        self.relaxation = relaxation
        costs = dict(arcs_of(relaxation.day, plan)) if plan else {}
        self._tether = Tether(relaxation, costs if tied and period_step else ())
        self._slacks = self._slack_variables(timed=period_step > 0)
        self._arcs = {arc: _Variable(cost, self._column(arc)) for arc, cost in costs.items()}
        self._shuffler = np.random.default_rng(0)
        self._steps = np.ones_like(relaxation.wanted)
        self._steps[relaxation.fleet_rows] /= np.maximum(1, np.abs(relaxation.rules.least))
        orders_a_period = relaxation.day.size / max(1, relaxation.periods)
        self._steps[relaxation.period_rows] = period_step * orders_a_period

    @property
    def uses(self) -> dict[Arc, float]:
        """The fractional plan of the last solution."""
        return {arc: variable.use for arc, variable in self._arcs.items() if variable.use}

    def best_routes(self, stops: int) -> list[Batch]:
        """Those of the least reduced cost in the last solution, with so many stops in all."""
        routes = list(dict.fromkeys(arc.batch for arc in self._arcs))
        return routes[: np.searchsorted(np.cumsum([len(route.stops) for route in routes]), stops)]

    def renew_cuts(self, multipliers: Floats) -> Floats:
        """Swap idle cuts for some that the last solution violates. Return the multipliers."""
        relaxation, uses = self.relaxation, self.uses
        prices = dict(zip(relaxation.cuts, multipliers[relaxation.cut_rows], strict=False))
        kept = {cut: price for cut, price in prices.items() if price > relaxation.margin / 4}
        visits = np.zeros((len(uses), relaxation.day.size + 1), np.bool_)
        for row, arc in zip(visits, uses, strict=True):
            row[list(arc.batch.stops)] = True
        most = min(MAX_CUTS - len(kept), _CUTS_A_ROUND)
        found = violated_cuts(visits, np.array(list(uses.values())), most)
        relaxation.set_cuts(list(dict.fromkeys([*kept, *found])))
        self._slacks = self._slack_variables(timed=True)
        for arc, variable in self._arcs.items():
            variable.column = self._column(arc)
        renewed = multipliers.copy()
        renewed[relaxation.cut_rows] = [*kept.values(), *[0.0] * (MAX_CUTS - len(kept))]
        return renewed

    def add(self, reduced_costs: dict[Arc, float], multipliers: Floats) -> None:
        """Take the arcs at the cost that pricing sees, which may be below a plan's for the same."""
        coordinates = self._tether.coordinates(multipliers)
        for arc, reduced_cost in reduced_costs.items():
            variable = self._arcs.get(arc) or _Variable(0.0, self._column(arc))
            rows, entries = variable.column
            variable.cost = float(reduced_cost + entries @ coordinates[rows])
            self._arcs[arc] = variable

    def step_from(self, centre: Floats, step: float) -> Floats:
        """Multipliers that differ from the centre by about `step` for each missed visit."""
        variables = [*self._arcs.values(), *self._slacks]
        programme = self._programme(variables, self._tether.coordinates(centre), step)
        for _ in range(_PASSES):
            _descend(programme, self._shuffler.permutation(len(variables)))
            near = np.flatnonzero(programme.reduced_cost < 2 * self.relaxation.margin)
            sweeps = self._shuffler.permuted(np.tile(near, (_SWEEPS, 1)), axis=1)
            _descend(programme, sweeps.ravel())
        for variable, use in zip(variables, programme.use.tolist(), strict=True):
            variable.use = use
        arcs = list(self._arcs)
        best = np.argsort(programme.reduced_cost[: len(arcs)], kind="stable")
        self._arcs = {arcs[k]: variables[k] for k in best[: _ARCS_A_ROW * len(centre)].tolist()}
        return self.relaxation.sound(self._tether.multipliers(programme.multipliers))

    def _column(self, arc: Arc) -> Column:
        return self._tether.column(self.relaxation.column(arc))

    def _slack_variables(self, *, timed: bool) -> list[_Variable]:
        slacks = self.relaxation.slack_columns(timed)
        return [_Variable(cost, self._tether.column(column)) for cost, column in slacks]

    def _programme(self, variables: list[_Variable], centre: Floats, step: float) -> _Programme:
        lengths = [len(variable.column.rows) for variable in variables]
        rows = np.concatenate([variable.column.rows for variable in variables])
        entries = np.concatenate([variable.column.entries for variable in variables])
        use = np.array([variable.use for variable in variables])
        covered = np.bincount(rows, np.repeat(use, lengths) * entries, len(centre))
        missed = self._tether.amounts(self.relaxation.wanted) - covered
        return _Programme(
            starts=np.cumsum([0, *lengths]),
            rows=rows,
            entries=entries,
            cost=np.array([variable.cost for variable in variables]),
            margin=np.repeat([self.relaxation.margin, 0.0], [len(self._arcs), len(self._slacks)]),
            use=use,
            reduced_cost=np.zeros_like(use),
            steps=step * self._steps,
            multipliers=centre + step * self._steps * missed,
        )


@kernel
def _descend(programme: _Programme, order: Ints) -> None:
    """Coordinate descent: give each column in turn its best use, and update the multipliers."""
    starts, rows, entries, cost, margin, use, reduced_cost, steps, multipliers = programme
    for column in order:
        reduced, curvature = cost[column], margin[column]
        for position in range(starts[column], starts[column + 1]):
            reduced -= entries[position] * multipliers[rows[position]]
            curvature += entries[position] * entries[position] * steps[rows[position]]
        reduced_cost[column] = reduced
        change = max(-use[column], (margin[column] * (1 - use[column]) - reduced) / curvature)
        if change:
            use[column] += change
            for position in range(starts[column], starts[column + 1]):
                multipliers[rows[position]] -= change * entries[position] * steps[rows[position]]
