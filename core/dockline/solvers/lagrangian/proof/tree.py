"""Branch and cut on a pool, depth first, until no plan below a ceiling is left in it."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Floats
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.lagrangian.proof.inspection import Duals, least_cost, within
from dockline.solvers.lagrangian.proof.pool import Pool
from dockline.solvers.lagrangian.proof.programme import Programme
from dockline.solvers.lagrangian.proof.sequence import best_plan
from dockline.solvers.run import Run, UnfinishedError

_FIRST_COLUMNS, _NEW_COLUMNS, _SHORTLIST = 300, 50, 4000
_SETTLED = 0.01  # of the gap: what more columns could still cost the bound
_WORTH_CUTTING = 0.03  # of the gap: what the last round of cuts must have closed
_EFFORT, _LAST_EFFORT = 30_000_000, 2_000_000_000  # for the programme over sets
_FRACTIONAL = 0.02
_MAX_DEPTH, _MAX_ROUNDS = 200, 200


class Tree:
    """`ceiling` falls to each cheaper plan that is found. Ending proves that none is below it."""

    def __init__(
        self,
        programme: Programme,
        ceiling: float,
        on_plan: Callable[[tuple[Batch, ...]], None],
        run: Run,
        alarm: Alarm,
    ) -> None:
        self.programme, self.ceiling, self.nodes = programme, ceiling, 0
        self.root_bound = -math.inf
        self._on_plan, self._run, self._alarm = on_plan, run, alarm

    def search(self, pool: Pool, duals: Duals, bound: float) -> Iterator[None]:
        """From a pool that is priced at these duals, which prove the bound. Pauses at each node."""
        if not self._settle_by_sets(pool, duals, bound, _EFFORT):
            counts = len(self.programme.counts)
            self.programme.add_columns(_cheapest(pool, _FIRST_COLUMNS))
            yield from self._explore(pool, np.repeat([0.0, -self.programme.day.size], counts), 0)

    def _explore(self, pool: Pool, sides: Floats, depth: int) -> Iterator[None]:
        yield
        self.nodes, last_bound = self.nodes + 1, -math.inf
        while True:
            self.programme.restrict(pool, sides)
            duals, bound = self._generate_columns(pool)
            if not depth:
                self.root_bound = max(self.root_bound, min(bound, self.ceiling))
            if bound >= self.ceiling:
                return
            pool = within(pool, duals, self.ceiling - bound)
            gain, last_bound = bound - last_bound, bound
            worth = _WORTH_CUTTING * (self.ceiling - bound) * (4 if depth else 1)
            if gain < worth or not self.programme.cut_off_solution():
                break
        branches = self._branches(pool, sides) if depth < _MAX_DEPTH else []
        if self._settle_by_sets(pool, duals, bound, _EFFORT if branches else _LAST_EFFORT):
            return
        if not branches:
            raise UnfinishedError
        for routes, limits in branches:
            yield from self._explore(routes, limits, depth + 1)

    def _generate_columns(self, pool: Pool) -> tuple[Duals, float]:
        """The last duals and their bound. Most rounds price only a shortlist of the pool."""
        shortlist = _cheapest(pool, _SHORTLIST)
        for rounds in range(_MAX_ROUNDS):
            duals = self.programme.solve(self._run, after_columns=rounds > 0)
            enough = duals.total - _SETTLED * abs(self.ceiling - duals.total)
            if (bound := least_cost(shortlist, duals)) >= enough or self._is_stuck(shortlist):
                if (bound := least_cost(pool, duals)) >= enough or self._is_stuck(pool):
                    return duals, bound
                shortlist = _cheapest(pool, _SHORTLIST)
            best = _cheapest(shortlist, _NEW_COLUMNS)
            self.programme.add_columns(best.only(best.routes["reduced_cost"] < 0))
        return duals, least_cost(pool, duals)

    def _is_stuck(self, pool: Pool) -> bool:
        """Whether what is left to gain is within the simplex's own tolerance."""
        return bool(pool.routes["reduced_cost"].min(initial=0) > -self.programme.tolerance)

    def _settle_by_sets(self, pool: Pool, duals: Duals, bound: float, effort: int) -> bool:
        day, gap = self.programme.day, self.ceiling - bound
        found = best_plan(day, pool, duals, gap, effort, self._alarm)
        if found and found.batches and found.bound is not None and found.bound < self.ceiling:
            self.ceiling = found.bound
            self._on_plan(found.batches)
        return found is not None

    def _branches(self, pool: Pool, sides: Floats) -> list[tuple[Pool, Floats]]:
        """On a number of vehicles if one is fractional, else on whether two retailers share one."""
        routes, uses = self.programme.solution()
        counts = self.programme.counts[:, routes.routes["vehicle"]] @ uses
        least, most = np.split(sides * np.repeat([1, -1], len(counts)), 2)
        apart = np.abs(counts - counts.round()) * ((least < counts) & (counts < most))
        if apart.max() > _FRACTIONAL:
            row = 0 if apart[0] > 0.1 else int(apart.argmax())
            up, down = sides.copy(), sides.copy()
            up[row], down[len(counts) + row] = math.ceil(counts[row]), -math.floor(counts[row])
            return [(pool._replace(routes=pool.routes.copy()), limits) for limits in (up, down)]
        visits = self.programme.visits(routes)
        shared = np.triu(visits.T * uses @ visits, 1)
        day = self.programme.day
        weight = day.least_distance.outward + day.least_distance.outward.mean() + 1e-9
        weight = weight * (day.demand + day.demand.mean() + 1e-9)
        merit = np.where(
            shared > 0, (shared * (1 - shared)).clip(1e-6) * np.minimum.outer(weight, weight), 0
        )
        for flat in np.argsort(-merit, axis=None, kind="stable")[: np.count_nonzero(merit)]:
            one, other = (pool.serves(place) for place in divmod(int(flat), len(merit)))
            if (one & other).any() and (one != other).any():
                return [(pool.only(one == other), sides), (pool.only(~(one & other)), sides)]
        return []


def _cheapest(pool: Pool, count: int) -> Pool:
    if len(pool.routes) <= count:
        return pool
    return pool.only(np.argpartition(pool.routes["reduced_cost"], count)[:count])
