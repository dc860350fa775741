"""The linear programme over a pool, which SCIP's simplex solves again and again.

Its rows: each retailer is served once; the fleet's rules and a branch's counts hold; the routes
form a path through production time, at each knot of a potential that need not be concave; and the
cuts hold. It only suggests duals. `inspection` works out what they prove.
"""

from bisect import bisect
from itertools import pairwise

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from dockline.model.arrays import Bools, Floats
from dockline.solvers.lagrangian.bits import WORD
from dockline.solvers.lagrangian.cuts import Cut, cut_members, cut_prices, violated_cuts
from dockline.solvers.lagrangian.fleet import ROUNDING
from dockline.solvers.lagrangian.proof.inspection import Duals
from dockline.solvers.lagrangian.proof.pool import Pool, costs_at_ready
from dockline.solvers.lagrangian.relaxation import Relaxation
from dockline.solvers.lagrangian.workstation import Potential, potential_from
from dockline.solvers.run import Run, UnfinishedError

_PERIODS = 12, 24, 48, 96  # each one slows the simplex, so few where the workstation is cheap:
_DAY_PRICES = 0.25, 1.0, 3.0  # up to these prices of all its time, in costs of a typical route
_MAX_CUTS, _CUTS_A_ROUND = 5 * WORD, 40
_COLUMNS_A_ROW = 3  # any more are cheaper to price again than to keep in the simplex
_SHORTFALL_COST = 10.0  # of a row that is missed by 1, in costs of a typical route
_SPREAD, _LEAST_SPREAD = 0.3, 0.002  # of the dearest period's price, and of a route's cost
_UNUSED = 1e-6


class Programme:
    def __init__(self, relaxation: Relaxation, cuts: list[Cut], pool: Pool, near: Duals) -> None:
        """The price of each period is held near that of the duals given, which steadies it."""
        self.day, self._unit, rules = relaxation.day, relaxation.route_cost, relaxation.rules
        types = np.eye(len(self.day.capacity))[relaxation.vehicles]
        self.counts = np.vstack([types.sum(axis=0), types])  # sets of types that a branch limits
        self._fleet = np.vstack([rules.per_trip + rules.per_vehicle, self.counts, -self.counts])
        periods = _PERIODS[bisect(_DAY_PRICES, near.potential.value[-1] / self._unit)]
        self._periods = periods if relaxation.periods else 0
        sizes = [self.day.size, self._periods, len(rules.least), 2 * len(self.counts)]
        _, self._first_knot, self._first_rule, self._first_count, self._first_cut = np.cumsum(
            [0, *sizes]
        ).tolist()
        self._sides = np.zeros(self._first_cut)
        self._sides[: self._first_knot] = self._sides[self._first_rule - 1] = 1.0  # the last knot
        self._sides[self._first_rule : self._first_count] = rules.least

        self._lp = lp = LP()
        self.tolerance = 10 * self._unit * lp.getRealParam(SCIP_LPPARAM.DUALFEASTOL)
        sides = self._sides.tolist()
        most = sides[: self._first_rule] + [lp.infinity()] * len(self._fleet)
        lp.addRows([[] for _ in sides], sides, most)
        lp.addCols([[(row, 1.0)] for row in range(len(sides))], [_SHORTFALL_COST] * len(sides))
        if self._periods:
            self._add_borrowed_time(near.potential)
        self._first_route = lp.ncols()
        self.columns = pool.only(np.zeros(0, np.int64))
        self.uses, self._is_open = np.zeros(0), np.zeros(0, np.bool_)
        self.cuts: list[Cut] = []
        self._add_cuts(cuts)

    def restrict(self, pool: Pool, sides: Floats) -> None:
        """To a branch's routes, and to its least counts followed by its most, negated."""
        is_open = np.isin(self.columns.routes["row"], pool.routes["row"])
        for column in np.flatnonzero(is_open != self._is_open).tolist():
            most = self._lp.infinity() if is_open[column] else 0.0
            self._lp.chgBound(self._first_route + column, 0.0, most)
        self._is_open, self._sides[self._first_count :] = is_open, sides
        for row, side in enumerate(sides.tolist(), self._first_count):
            self._lp.chgSide(row, side, self._lp.infinity())

    def add_columns(self, pool: Pool) -> None:
        """Each route, ready at the time that it was last priced at."""
        if len(self.uses) > _COLUMNS_A_ROW * self._lp.nrows():
            self._drop_columns()
        routes, visits = pool.routes, self.visits(pool)
        knots = self._knots(routes["ready"]) - self._knots(routes["ready"] - routes["work"])
        fleet = self._fleet.T[routes["vehicle"]]
        entries = np.hstack([visits[:, 1:], knots, fleet, self._cut_entries(visits, self.cuts)])
        self._lp.addCols(_sparse(entries), (costs_at_ready(pool) / self._unit).tolist())
        self.columns = pool._replace(routes=np.concatenate([self.columns.routes, routes]))
        self.uses = np.append(self.uses, np.zeros(len(routes)))
        self._is_open = np.append(self._is_open, np.ones(len(routes), np.bool_))

    def solve(self, run: Run, *, after_columns: bool) -> Duals:
        self._lp.setRealParam(SCIP_LPPARAM.LPTILIM, min(max(run.seconds_left, 0.01), 1e6))
        try:
            self._lp.solve(dual=not after_columns)
        except Exception as error:  # PySCIPOpt has no class of its own for numerical trouble
            raise UnfinishedError from error
        if run.over or not self._lp.isOptimal():
            raise UnfinishedError
        self.uses = np.array(self._lp.getPrimal()[self._first_route :])
        duals = self._unit * np.array(self._lp.getDual())
        duals[self._first_rule :] = duals[self._first_rule :].clip(0)
        self._cut_duals = duals[self._first_cut :]
        terms = duals * np.append(self._sides, [-1.0] * len(self.cuts))
        at_knots = np.append(0.0, duals[self._first_knot : self._first_rule])
        members = cut_members(self.cuts, self.day.size + 1)
        return Duals(
            prize=np.append(0.0, duals[: self._first_knot]),
            credit=duals[self._first_rule : self._first_cut] @ self._fleet,
            potential=potential_from(-np.diff(at_knots), self.day.total_work),
            cuts=cut_prices(members, self._cut_duals, 1 + len(self.cuts) // WORD),
            total=float(terms.sum() - ROUNDING * np.abs(terms).sum()),
        )

    def solution(self) -> tuple[Pool, Floats]:
        """The routes in use, and how much."""
        return self.columns.only(self.uses > _UNUSED), self.uses[self.uses > _UNUSED]

    def binding_cuts(self) -> list[Cut]:
        return [cut for cut, dual in zip(self.cuts, self._cut_duals, strict=False) if dual > 0]

    def cut_off_solution(self) -> bool:
        """Add cuts that it violates, in place of idle ones. False if there are none."""
        routes, uses = self.solution()
        binding = set(self.binding_cuts())
        most = min(_CUTS_A_ROUND, _MAX_CUTS - len(binding))
        found = violated_cuts(self.visits(routes), uses, most)
        if found:
            is_slack = np.array(self._lp.getActivity()[self._first_cut :]) > _UNUSED - 1
            is_full = len(self.cuts) + len(found) > _MAX_CUTS
            for number in reversed(range(len(self.cuts))):
                if self.cuts[number] not in binding and (is_full or is_slack[number]):
                    self._lp.delRows(self._first_cut + number, self._first_cut + number)
                    del self.cuts[number]
            self._add_cuts(found)
        return bool(found)

    def visits(self, pool: Pool) -> Bools:
        """By route and place."""
        visits = np.zeros((len(pool.routes), self.day.size + 1), np.bool_)
        np.put_along_axis(visits, pool.stops[pool.routes["row"]].astype(np.int64), True, 1)
        visits[:, 0] = False
        return visits

    def _add_borrowed_time(self, potential: Potential) -> None:
        """A period may be left idle or used twice, at a little worse than the potential's price."""
        times = np.linspace(0, self.day.total_work, self._periods + 1)
        knots = potential.width * np.arange(len(potential.value))
        price = np.diff(np.interp(times, knots, potential.value)) / self._unit
        spread = _SPREAD * price.max() + _LEAST_SPREAD
        idle = np.diff(self._knots(times), axis=0).round()
        entries = _sparse(np.vstack([idle, -idle]), self._first_knot)
        self._lp.addCols(entries, np.append(spread - price, spread + price).tolist())

    def _add_cuts(self, cuts: list[Cut]) -> None:
        if cuts:
            entries = self._cut_entries(self.visits(self.columns), cuts).T
            self._lp.addRows(_sparse(entries, self._first_route), [-1.0] * len(cuts))
            self.cuts += cuts

    def _cut_entries(self, visits: Bools, cuts: list[Cut]) -> Floats:
        members = cut_members(cuts, self.day.size + 1).astype(np.float32)
        return np.where(visits.astype(np.float32) @ members > 1, -1.0, 0.0)

    def _knots(self, times: Floats) -> Floats:
        """Each time as a mixture of the knots beside it. The knot at time 0 has no row."""
        positions = times * self._periods / (self.day.total_work or 1.0)
        weights: Floats = 1 - np.abs(positions[:, None] - np.arange(1, self._periods + 1))
        return np.where(weights > _UNUSED**2, weights, 0.0)

    def _drop_columns(self) -> None:
        """Keep the half that is nearest to being of use."""
        reduced = np.array(self._lp.getRedcost()[self._first_route :])
        reduced[~self._is_open & (np.abs(reduced) > _UNUSED)] = np.inf
        kept = reduced <= max(np.median(reduced.clip(max=_SHORTFALL_COST)), _UNUSED)
        for column in (self._first_route + np.flatnonzero(~kept)[::-1]).tolist():
            self._lp.delCols(column, column)
        self.columns = self.columns.only(kept)
        self.uses, self._is_open = self.uses[kept], self._is_open[kept]


def _sparse(matrix: Floats, offset: int = 0) -> list[list[tuple[int, float]]]:
    rows, columns = np.nonzero(matrix)
    pairs = list(zip((offset + columns).tolist(), matrix[rows, columns].tolist(), strict=True))
    ends = np.searchsorted(rows, np.arange(len(matrix) + 1)).tolist()
    return [pairs[start:end] for start, end in pairwise(ends)]
