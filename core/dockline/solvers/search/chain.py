"""One annealing chain: the Python face of the kernels."""

from collections.abc import Collection, Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from dockline.model import Batch
from dockline.model.arrays import Ints
from dockline.solvers.compiled import kernel
from dockline.solvers.search.anneal import Drafts, anneal
from dockline.solvers.search.day import Day, Records
from dockline.solvers.search.draft import DEPOT, NONE, Draft, copy_draft, empty_draft
from dockline.solvers.search.production import open_route, reschedule
from dockline.solvers.search.recreate import recreate
from dockline.solvers.search.routes import attach, refresh


class Chain:
    """A current plan that wanders, and the best one that it has been."""

    def __init__(self, day: Day, seed: np.random.SeedSequence) -> None:
        stream = int(seed.generate_state(1, np.uint64)[0])
        self.day = day
        self.drafts = Drafts(empty_draft(day), empty_draft(day, stream), empty_draft(day))
        self.scale = np.inf  # of the temperature, which `anneal` keeps fitted to the costs

    def begin(self, batches: Sequence[Batch], pinned: Collection[Batch] = ()) -> None:
        """Go on from these batches, placing the retailers that they leave out."""
        current, trial, best = self.drafts
        copy_draft(empty_draft(self.day), trial)
        _lay_out(
            self.day,
            trial,
            np.array([place for batch in batches for place in (*batch.stops, DEPOT)], np.int64),
            np.array([batch.vehicle for batch in batches], np.int64),
            np.array([batch in pinned for batch in batches], np.bool_),
        )
        recreate(self.day, trial, np.inf)
        trial.routes[["touched", "polished"]] = (False, False)
        copy_draft(trial, current)
        if _rank(current) < _rank(best):
            copy_draft(current, best)

    def follow(self, other: Self) -> None:
        """Go on from where another chain stands, with random numbers of one's own."""
        copy_draft(other.drafts.current, self.drafts.current)
        copy_draft(other.drafts.current, self.drafts.trial)
        if other.rank() < self.rank():
            copy_draft(other.drafts.best, self.drafts.best)
        self.scale = other.scale

    def anneal(self, rounds: int, heat: float) -> None:
        self.scale = anneal(self.day, self.drafts, rounds, heat, self.scale)

    def rank(self) -> tuple[float, float]:
        """Lower is better."""
        return _rank(self.drafts.best)

    @property
    def is_whole(self) -> bool:
        """Whether the best draft is a plan: a tight fleet may have no place for some stops."""
        return self.rank()[0] == 0

    @property
    def cost(self) -> float:
        return self.rank()[1] if self.is_whole else np.inf

    @property
    def batches(self) -> tuple[Batch, ...]:
        return batches_of(self.drafts.best)


def routes_of(draft: Draft) -> Records:
    """A copy of the routes in use, in production order."""
    routes: Records = draft.routes[draft.sequence[: draft.tally["routes"][0]]]
    return routes


def batches_of(draft: Draft) -> tuple[Batch, ...]:
    following, batches = draft.stops["next"].tolist(), []
    for vehicle, place in routes_of(draft)[["vehicle", "first"]].tolist():
        stops = []
        while place != DEPOT:
            stops.append(place)
            place = following[place]
        batches.append(Batch(vehicle, tuple(stops)))
    return tuple(batches)


def _rank(draft: Draft) -> tuple[float, float]:
    return float(draft.tally["shortfall"][0]), float(draft.tally["cost"][0])


@kernel
def _lay_out(
    day: Day, draft: Draft, visits: Ints, vehicles: Ints, pinned: NDArray[np.bool_]
) -> None:
    """Fill an empty draft. `visits` lists each route's stops and then the depot."""
    tally, k = draft.tally[0], 0
    for turn in range(len(vehicles)):
        slot = open_route(day, draft, vehicles[turn], turn)
        route = draft.routes[slot]
        route.pinned = pinned[turn]
        while visits[k] != DEPOT:
            attach(draft, route, visits[k], route.last)
            k += 1
        k += 1
        refresh(day, draft, slot)
    reschedule(day, draft, 0, tally.routes)
    tally.loose = 0
    for place in range(1, len(draft.stops)):
        if draft.stops[place].route == NONE:
            draft.loose[tally.loose] = place
            tally.loose += 1
