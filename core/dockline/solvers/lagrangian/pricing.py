"""A round of pricing, at two depths. Each gives a tally of all markets, or None if cut short."""

from functools import partial

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.labels import stops_of
from dockline.solvers.lagrangian.heads import HEAD, empty_heads, label_heads
from dockline.solvers.lagrangian.market import Market, markets
from dockline.solvers.lagrangian.relaxation import Arc, Prices, Relaxation
from dockline.solvers.lagrangian.sizes import Sizes
from dockline.solvers.lagrangian.slots import SLOTS, make_timetable
from dockline.solvers.lagrangian.tail_space import Tails, TailSpace
from dockline.solvers.lagrangian.tails import label_tails
from dockline.solvers.lagrangian.tally import Tally
from dockline.solvers.lagrangian.waiting import new_queue
from dockline.solvers.lagrangian.walks import Walks, cheapest_walks, walk_costs, walk_stops

_MAX_HEADS = 4_000_000
_MAX_WAITING = 1_000_000


def price_walks(relaxation: Relaxation, sizes: Sizes, prices: Prices, alarm: Alarm) -> Tally | None:
    """Let walks stand in for routes. They do not pay for production time, so it must be free."""
    tally = Tally(sizes, prices)
    for market in markets(relaxation, sizes, prices):
        walks = cheapest_walks(relaxation.arrays, market, alarm)
        if alarm[0]:
            return None
        costs = walk_costs(relaxation.arrays, market, walks)
        tally.add_proof(costs, costs)
        best_walk = partial(_walk_arc, market, walks, costs.argmin(axis=0))
        tally.add_arcs(costs.min(axis=0), market.cutoff, best_walk)
    return tally


class RoutePricing:
    """Walks prune heads, and heads prune tails, which are true routes but for distant loops."""

    def __init__(self, relaxation: Relaxation, sizes: Sizes, alarm: Alarm) -> None:
        self.relaxation, self.sizes, self.alarm = relaxation, sizes, alarm
        self._heads = np.zeros(_MAX_HEADS, HEAD)
        self._head_cost = np.empty((sizes.room.max(), len(sizes.of_order), SLOTS))
        self._space = TailSpace(relaxation.arrays, relaxation.reach.horizon)

    def price(self, prices: Prices, width: int) -> Tally | None:
        """Keep up to `width` tails of each size in each market."""
        tally = Tally(self.sizes, prices)
        for market in markets(self.relaxation, self.sizes, prices):
            tally.add_proof(*self._price_market(market, prices, width, tally))
            if self.alarm[0]:
                return None
        return tally

    def _price_market(
        self, market: Market, prices: Prices, width: int, tally: Tally
    ) -> tuple[Floats, Floats]:
        """Tally the market's best arcs. Return the best finished proof, and the hope."""
        arrays, potential = self.relaxation.arrays, prices.potential
        walks = cheapest_walks(arrays, market, self.alarm)
        timetable = make_timetable(self.relaxation, market, potential, walks)
        costs = walk_costs(arrays, market, walks) + timetable.departure.min() - market.charge
        if costs.min() >= market.cutoff:
            return costs, costs
        heads = empty_heads(timetable, self._heads, self._head_cost)
        if not label_heads(timetable, heads, self.alarm):
            return costs, costs
        by_size = np.minimum(market.cutoff, np.minimum.accumulate(heads.cheapest_route))
        costs = np.maximum(costs, by_size[:, None])
        if by_size[-1] >= market.cutoff:
            return costs, costs
        tails = self._space.empty_tails(market, timetable, self._head_cost, width)
        room = min(width * len(market.size), _MAX_WAITING)
        queue = new_queue(float(by_size[-1]), market.cutoff, room)
        label_tails(arrays, market, potential, tails, queue, self.alarm)
        tally.add_arcs(tails.best_cost, market.cutoff, partial(_tail_arc, market, tails))
        proven = np.minimum(tails.found, tails.floor[:, None])
        return np.maximum(costs, proven), np.maximum(costs, np.minimum(tails.found, market.cutoff))


def _walk_arc(market: Market, walks: Walks, best_sizes: Ints, first: int) -> Arc:
    return Arc(Batch(market.vehicle, walk_stops(market, walks, best_sizes[first], first)), None)


def _tail_arc(market: Market, tails: Tails, first: int) -> Arc:
    stops = stops_of(tails.store, tails.best_label[first])
    return Arc(Batch(market.vehicle, stops), float(tails.best_ready[first]))
