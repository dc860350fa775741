"""The search's main loop: rounds of ruin and recreate, accepted by simulated annealing."""

import math
from typing import NamedTuple

from dockline.solvers.compiled import inner_kernel, kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import below, happens, luck
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import Draft, copy_changes, copy_draft
from dockline.solvers.search.production import shuffle_batches
from dockline.solvers.search.recreate import recreate, total_cost
from dockline.solvers.search.ruin import ruin

_ROUNDING = 1e-9  # a smaller share of the cost is no change
_LEARNING_RATE = 0.01
_PACKING_TEMPERATURE = 0.05  # in orders of mean size


class Drafts(NamedTuple):
    current: Draft
    trial: Draft  # equal to `current` between rounds
    best: Draft


@kernel
def anneal(day: Day, drafts: Drafts, rounds: int, heat: float, scale: float) -> float:
    """Run rounds at the temperature `heat * scale`, and return the scale as it then stands.

    The scale is the mean cost of a stop. Where most of that is beyond the search's reach, as with
    huge fixed costs, it is too high; so it sinks while more than the share `heat` of the dearer
    drafts are accepted.
    """
    current, trial, best = drafts
    now, new = current.tally[0], trial.tally[0]
    for _ in range(rounds):
        if now.shortfall > 0:  # a tight fleet: cost can wait until every stop has a place
            ruin(day, trial, _next_centre(day, trial))
            recreate(day, trial, math.inf)
            accepted = new.shortfall <= now.shortfall + _PACKING_TEMPERATURE * luck(trial)
        else:
            stop_cost = now.cost / len(day.places)
            scale = min(scale, stop_cost)
            if len(day.tour) == 0 or happens(trial, tuning.ONLY_SHUFFLES):
                shuffle_batches(day, trial, heat * scale)
                new.cost, accepted = total_cost(day, trial), True
            else:
                threshold = now.cost + heat * scale * luck(trial)
                ruin(day, trial, _next_centre(day, trial))
                recreate(day, trial, threshold + stop_cost)  # its last steps may save that much
                accepted = new.shortfall == 0 and new.cost <= threshold
                if now.cost * (1 + _ROUNDING) < new.cost < math.inf:
                    scale *= 1 + _LEARNING_RATE * (heat - accepted)

        if accepted and _is_better(current, best) and not _is_better(trial, current):
            copy_draft(current, best)  # only as it is left, for most bests are soon beaten
        if accepted:
            copy_changes(trial, trial, current)
        else:
            copy_changes(trial, current, trial)
    if _is_better(current, best):
        copy_draft(current, best)
    return scale


@inner_kernel
def _is_better(draft: Draft, other: Draft) -> bool:
    ours, theirs = draft.tally[0], other.tally[0]
    if ours.shortfall != theirs.shortfall:
        return bool(ours.shortfall < theirs.shortfall)
    return bool(ours.cost < theirs.cost * (1 - _ROUNDING))


@inner_kernel
def _next_centre(day: Day, draft: Draft) -> int:
    """Rounds drift along the tour, so that each finds its distances in the processor's cache."""
    tally = draft.tally[0]
    tally.rounds += 1
    return int(day.tour[(tally.rounds // 4 + below(draft, 24)) % len(day.tour)])
