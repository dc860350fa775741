"""One annealing chain: the Python face of the kernels."""

from collections.abc import Collection, Sequence

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Ints
from dockline.solvers.compiled import kernel
from dockline.solvers.search.anneal import Drafts, anneal
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import DEPOT, NONE, Draft, copy_draft, empty_draft
from dockline.solvers.search.production import open_route, reschedule
from dockline.solvers.search.recreate import recreate
from dockline.solvers.search.routes import attach, refresh
from dockline.solvers.search.tuning import Tuning


class Chain:
    """A current plan that wanders, and the best one that it has been."""

    def __init__(self, day: Day, tuning: Tuning, seed: np.random.SeedSequence) -> None:
        self.day, self.tuning = day, tuning
        stream = int(seed.generate_state(1, np.uint64)[0])
        self.drafts = Drafts(empty_draft(day), empty_draft(day, stream), empty_draft(day))
        self.scale = 0.0

    def begin(self, batches: Sequence[Batch], pinned: Collection[Batch] = ()) -> None:
        """Start afresh from these batches, placing the retailers that they leave out."""
        current, trial, best = self.drafts
        copy_draft(empty_draft(self.day), trial)
        for batch in batches:
            _append(self.day, trial, batch.vehicle, np.array(batch.stops), batch in pinned)
        loose = np.flatnonzero(trial.stops["route"] == NONE)[1:]
        trial.loose[: len(loose)], trial.tally["loose"] = loose, len(loose)
        recreate(self.day, trial, self.tuning, np.inf)
        trial.routes["touched"] = False
        copy_draft(trial, current)
        copy_draft(trial, best)
        self.scale = self.scale or 0.1 * self.cost / len(trial.loose) or 1e-3

    def follow(self, other: "Chain") -> None:
        """Go on from where another chain stands, with random numbers of one's own."""
        copy_draft(other.drafts.current, self.drafts.current)
        copy_draft(other.drafts.current, self.drafts.trial)
        if other.rank() < self.rank():
            copy_draft(other.drafts.best, self.drafts.best)
        self.scale = other.scale

    def anneal(self, rounds: int, done: float, total: float) -> None:
        """Run some rounds, of a cooling that has `done` of its `total` rounds behind it."""
        self.scale = anneal(
            self.day, self.drafts, self.tuning, rounds, float(done), float(total), self.scale
        )

    def rank(self) -> tuple[float, float]:
        """Lower is better."""
        return float(self.drafts.best.tally["shortfall"][0]), self.cost

    @property
    def cost(self) -> float:
        return float(self.drafts.best.tally["cost"][0])

    @property
    def is_whole(self) -> bool:
        """Whether the best draft is a plan: a tight fleet may have no place for some stops."""
        return bool(self.drafts.best.tally["shortfall"][0] == 0)

    @property
    def batches(self) -> tuple[Batch, ...]:
        return batches_of(self.drafts.best)


def batches_of(draft: Draft) -> tuple[Batch, ...]:
    following = draft.stops["next"].tolist()
    routes = draft.routes[draft.sequence[: draft.tally["routes"][0]]]
    batches = []
    for vehicle, place in zip(routes["vehicle"].tolist(), routes["first"].tolist(), strict=True):
        stops = []
        while place != DEPOT:
            stops.append(place)
            place = following[place]
        batches.append(Batch(vehicle, tuple(stops)))
    return tuple(batches)


@kernel
def _append(day: Day, draft: Draft, vehicle: int, stops: Ints, pinned: bool) -> None:
    turn = draft.tally[0].routes
    slot = open_route(day, draft, vehicle, turn)
    route = draft.routes[slot]
    route.pinned = pinned
    for place in stops:
        attach(draft, route, place, route.last)
    refresh(day, draft, slot)
    reschedule(day, draft, turn, turn + 1)
