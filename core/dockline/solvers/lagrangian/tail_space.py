"""The memory in which one market's tails are built."""

from typing import NamedTuple

import numpy as np

from dockline.model import Arrays
from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.labels import HOME, Store, new_store
from dockline.solvers.lagrangian.market import Market
from dockline.solvers.lagrangian.slots import Timetable

MAX_TAILS = 1_000_000

_BENDS_A_TAIL = 6
_NEIGHBOURS = 12
_WAIT_WEIGHT = 0.25  # of a minute between two windows, against a minute of driving


class Tails(NamedTuple):
    store: Store
    width: int  # the most tails of one size
    horizon: float
    # A tail remembers a stop for as long as it is a neighbour of each stop put in front.
    neighbours: Ints  # by place, nearest first: the place itself leads
    bit: Ints  # by place and neighbour, in that place's memory; 0 for a stranger
    # What it costs at least to arrive, by the size before, the place and the slot.
    head_cost: Floats
    slot_start: float
    slot_width: float
    # Where the labels are.
    size_starts: Ints  # by size, its first label
    newest: Ints  # by first stop, its last label; HOME if it has none
    older: Ints  # by label, the one before it with the same first stop
    # The cheapest whole route, by first stop.
    best_cost: Floats
    best_label: Ints
    best_ready: Floats
    # For the routes up to each size, written once that size is done.
    found: Floats  # by size and first stop, the cheapest found
    floor: Floats  # by size, the least that one which was missed can cost


class TailSpace:
    """Large arrays are made once, and each market writes over the last."""

    def __init__(self, arrays: Arrays, horizon: float) -> None:
        self.horizon = horizon
        self.store = new_store(MAX_TAILS, MAX_TAILS * _BENDS_A_TAIL)
        self.older = np.zeros(MAX_TAILS, np.int64)
        self.neighbours = _nearest_neighbours(arrays)
        self.bit = np.zeros(arrays.duration.shape, np.int64)
        np.put_along_axis(self.bit, self.neighbours, 1 << np.arange(len(self.neighbours[0])), 1)

    def empty_tails(
        self, market: Market, timetable: Timetable, head_cost: Floats, width: int
    ) -> Tails:
        places, size_starts = len(market.size), np.zeros(market.room + 2, np.int64)
        size_starts[1] = HOME + 1
        return Tails(
            store=self.store,
            width=width,
            horizon=self.horizon,
            neighbours=self.neighbours,
            bit=self.bit,
            head_cost=head_cost,
            slot_start=timetable.start,
            slot_width=timetable.width,
            size_starts=size_starts,
            newest=np.full(places, HOME, np.int64),
            older=self.older,
            best_cost=np.full(places, np.inf),
            best_label=np.zeros(places, np.int64),
            best_ready=np.zeros(places),
            found=np.full((market.room + 1, places), np.inf),
            floor=np.full(market.room + 1, -np.inf),
        )


def _nearest_neighbours(arrays: Arrays) -> Ints:
    """Near there and back, in place and in time: those are the loops that would tempt pricing."""
    wait = np.maximum(0, arrays.opens[None, :] - arrays.closes[:, None])
    one_way = arrays.duration + _WAIT_WEIGHT * wait
    apart = one_way + one_way.T
    apart[:, 0] = np.inf
    np.fill_diagonal(apart, -np.inf)
    return np.argsort(apart, axis=1, kind="stable")[:, :_NEIGHBOURS].astype(np.int64)
