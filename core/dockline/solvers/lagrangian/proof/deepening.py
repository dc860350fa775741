"""Raising a ceiling, step by step, to the cost of the best plan known.

Each step enumerates the routes that a plan below the ceiling could use, and searches them all.
"""

import math
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from dockline.model import Batch, Rule, Scenario
from dockline.solvers.lagrangian.bits import WORD
from dockline.solvers.lagrangian.pricing.rounds import RoutePricing
from dockline.solvers.lagrangian.pricing.tail_space import Stops
from dockline.solvers.lagrangian.pricing.tally import Tally
from dockline.solvers.lagrangian.proof.inspection import Duals, least_cost, within
from dockline.solvers.lagrangian.proof.pool import Pool, make_pool, without_dominated
from dockline.solvers.lagrangian.proof.programme import Programme
from dockline.solvers.lagrangian.proof.sequence import place_values
from dockline.solvers.lagrangian.proof.tree import Tree
from dockline.solvers.run import Run, UnfinishedError

# With these, a plan of the relaxed day is a plan of the scenario, and all its orders are made.
RULES = {Rule.LOADS, Rule.ACCESS, Rule.RELEASE, Rule.NEVER_LATE, Rule.LOADING, Rule.SHIFTS}
RULES |= {Rule.HOURS, Rule.SPEED, Rule.OPEN_ROUTES}

_MAX_ROUTES, _MAX_COUNTED_ROUTES = 1_200_000, 30_000  # the second when work is counted
_FIRST_GAP = 0.04  # of a route's cost
_MAX_GAP = 100  # times the typical cost; it ends the search where no plan is known
_SHORT_STEP, _LEAST_STEP = 1.1, 1.03  # factors on the gap
_GROWTH, _SMALL_POOL = 5.0, 5000  # a step aims at a pool so many times larger, or of so many
_CAUTION = 0.6  # the share of the space and of the time left that it aims to fill
_TIE = 1e-9  # a plan must be cheaper by this share to beat the one in hand


class _Step(NamedTuple):
    gap: float = 0.0
    routes: int = 0  # enumerated
    seconds: float = 0.0  # to make their pool
    nodes: int = 0


def can_prove(scenario: Scenario) -> bool:
    """Sets of retailers must fit in two words, and the counted vehicles in one."""
    size = len(scenario.retailers)
    fleets = place_values(scenario.arrays.available, size)[-1]
    return scenario.rules <= RULES and size <= 2 * WORD and fleets < 1 << WORD


def deepen(
    pricing: RoutePricing,
    tally: Tally,
    proven: float,
    best_cost: Callable[[], float],
    on_plan: Callable[[tuple[Batch, ...]], None],
    run: Run,
    *,
    insist: bool,
) -> Iterator[float]:
    """Proven bounds, one for each node. It ends with a proof, or when time or memory runs out.

    If it must `insist`, a gap that proves too wide to enumerate is narrowed.
    """
    relaxation, prices, base = pricing.relaxation, tally.prices, tally.base
    credit, cuts = relaxation.day.fixed_cost - prices.charge, relaxation.cuts
    duals = Duals(prices.prize, credit, prices.potential, prices.cuts, base)
    gap = max(_FIRST_GAP * relaxation.route_cost, _SHORT_STEP * (proven - base))
    last, too_wide = _Step(), gap + _MAX_GAP * relaxation.cost
    while proven < (goal := best_cost() * (1 - _TIE)) and gap > _LEAST_STEP * last.gap:
        ceiling = goal if goal - base < min(_SHORT_STEP * gap, too_wide) else base + gap
        gap, began = ceiling - base, time.monotonic()
        try:
            found = pricing.enumerate(prices, gap, _most_routes(run))
            pool = _pool_within(pricing, found, duals, gap)
        except UnfinishedError:
            if not insist or run.over or not last.gap:
                return
            gap, too_wide = (last.gap + gap) / 2, gap * (1 - _TIE)
            continue
        step = _Step(gap, sum(len(stops) for _, stops in found), time.monotonic() - began)
        tree = Tree(Programme(relaxation, cuts, pool, duals), ceiling, on_plan, run, pricing.alarm)
        try:
            for _ in tree.search(pool, duals, base):
                yield max(proven, tree.root_bound)
                tree.ceiling = min(tree.ceiling, best_cost() * (1 - _TIE))
        except UnfinishedError:
            yield max(proven, tree.root_bound)
            return
        yield (proven := max(proven, tree.ceiling))
        if tree.ceiling < ceiling:
            return
        cuts = tree.programme.binding_cuts() if tree.nodes else cuts
        step = step._replace(nodes=tree.nodes)
        gap, last = min(_next_gap(last, step, run), (gap + too_wide) / 2), step


def _most_routes(run: Run) -> int:
    return _MAX_COUNTED_ROUTES if run.iterations else _MAX_ROUTES


def _next_gap(before: _Step, last: _Step, run: Run) -> float:
    """A pool grows as some power of the gap. The harder its tree was, the less it should grow."""
    power, routes = 3.0, last.routes + 1
    if before.gap:
        power = max(2, math.log(routes / (before.routes + 1), last.gap / before.gap))
    wanted = max(_GROWTH / (1 + min(last.nodes, 30) / 20), _SMALL_POOL / routes)
    possible = _most_routes(run) / routes
    if not run.iterations:
        possible = min(possible, run.seconds_left / max(last.seconds, 1e-6))
    factor = max(_SHORT_STEP, math.pow(wanted, 1 / power))
    return last.gap * min(2.0, factor, math.pow(_CAUTION * possible, 1 / power))


def _pool_within(
    pricing: RoutePricing, found: list[tuple[int, Stops]], duals: Duals, gap: float
) -> Pool:
    day, pool = pricing.relaxation.day, make_pool(pricing.relaxation, pricing.sizes, found)
    if pricing.alarm[0]:
        raise UnfinishedError
    pool = without_dominated(pool, np.greater_equal(day.available, day.size))
    least_cost(pool, duals)
    return within(pool, duals, gap)
