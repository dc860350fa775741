"""The space in which one subproblem's tails are built."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.day import Day, Network
from dockline.solvers.labelling.labels import HOME, Store, new_store
from dockline.solvers.lagrangian.bits import place_words
from dockline.solvers.lagrangian.pricing.head_space import Completion
from dockline.solvers.lagrangian.pricing.memory import Memory
from dockline.solvers.lagrangian.pricing.subproblem import Subproblem
from dockline.solvers.lagrangian.pricing.tail import TAIL, write_home

Stops = NDArray[np.int8]  # a row for each route, filled up with 0

MAX_TAILS = 1_500_000  # with their bends, up to 450 MB

_BENDS_A_TAIL = 10
_CHAINS = 1 << 19


class Tails(NamedTuple):
    store: Store
    width: int  # the most tails of one size
    horizon: float
    completion: Completion
    memory: Memory
    words: Ints  # by place, to tell sets of stops apart; all 0 where any may dominate any other
    # Where the labels are.
    size_starts: Ints  # by size, its first label
    newest: Ints  # by a hash of first stop and set, the last such label; HOME if there is none
    older: Ints  # by label, the one before it with the same hash
    # The cheapest whole route, by first stop.
    best_cost: Floats
    best_label: Ints
    best_ready: Floats
    # For the routes up to each size, written once that size is done.
    found: Floats  # by size and first stop, the cheapest found
    floor: Floats  # by size, the least that one which was missed can cost


class TailSpace:
    """Large arrays are made once, and each subproblem writes over the last."""

    def __init__(self, day: Day) -> None:
        self.horizon = day.horizon
        self.store = new_store(TAIL, MAX_TAILS, MAX_TAILS * _BENDS_A_TAIL)
        self.older = np.zeros(MAX_TAILS, np.int64)

    def empty_tails(
        self, network: Network, sub: Subproblem, completion: Completion, memory: Memory, width: int
    ) -> Tails:
        places, size_starts = len(sub.size), np.zeros(sub.room + 2, np.int64)
        size_starts[1] = HOME + 1
        write_home(network, sub, self.store)
        return Tails(
            store=self.store,
            width=width,
            horizon=self.horizon,
            completion=completion,
            memory=memory,
            words=np.zeros((places, 2), np.int64),
            size_starts=size_starts,
            newest=np.full(places, HOME, np.int64),
            older=self.older,
            best_cost=np.full(places, np.inf),
            best_label=np.zeros(places, np.int64),
            best_ready=np.zeros(places),
            found=np.full((sub.room + 1, places), np.inf),
            floor=np.full(sub.room + 1, -np.inf),
        )


def routes_within(tails: Tails, gap: float) -> Stops:
    """The tails that are whole routes with a reduced cost below the gap."""
    labels = tails.store.labels[: tails.size_starts[-1]]
    positions = 1 + np.flatnonzero(labels["as_route"][1:] < gap)
    columns = [labels["stop"][positions].astype(np.int8)]
    while (positions := labels["rest"][positions]).any():
        columns.append(labels["stop"][positions].astype(np.int8))
    return np.column_stack(columns)


def for_enumeration(tails: Tails) -> Tails:
    """No stop may repeat, and a tail is dominated only by another order of the same stops."""
    return tails._replace(
        memory=tails.memory._replace(bit=np.zeros_like(tails.memory.bit)),
        words=place_words(len(tails.words)),
        newest=np.zeros(_CHAINS, np.int64),
    )
