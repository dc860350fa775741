"""A plan in the making, on flat arrays, and the kernels that copy one.

A route is a doubly linked list of stops that ends at the depot, 0, on both sides. Routes live in
slots. `sequence` holds every slot: first those in use, in production order, then the free ones.
"""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import inner_kernel, kernel
from dockline.solvers.search.day import NEVER, Day, Records

DEPOT = 0
NONE = -1

STOP = np.dtype(
    [
        ("next", "u4"),
        ("previous", "u4"),
        ("route", "i4"),  # NONE while the stop is loose
        ("leg", "f8"),  # the distance from the place before
        ("drive", "f8"),  # the minutes from there
        ("elapsed", "f8"),  # minutes from the depot until it is served, with no waiting
        ("leave_from", "f8"),  # to leave it earlier costs it or the stops before it...
        ("haste_rate", "f8"),  # ...at least this much a minute
        ("arrive_by", "f8"),  # to reach it later costs it or the stops after it...
        ("delay_rate", "f8"),  # ...at least this much a minute
        ("breakpoint", "f8", (2,)),  # two of its route's breakpoints: no route has more a stop
        ("weight", "f8", (2,)),
    ],
    align=True,
)

ROUTE = np.dtype(
    [
        ("first", "u4"),
        ("last", "u4"),
        ("size", "i4"),
        ("vehicle", "i8"),
        ("turn", "i4"),  # its position in the production sequence
        ("seen_by", "i4"),  # the loose stop that was last priced on it
        ("pinned", "?"),
        ("touched", "?"),  # its stops have changed in this round
        ("cut", "?"),  # it has lost a string in this round
        ("polished", "?"),  # it has looked for a better turn in this round
        ("load", "f8"),
        ("work", "f8"),  # workstation minutes
        ("distance", "f8"),
        ("ready", "f8"),
        ("release", "f8"),  # the latest of its stops' release times, if they have any
        ("penalty", "f8"),  # for being early and late, when ready at `ready`
        ("least_penalty", "f8"),  # the same, however early it is ready
        ("slope", "f8"),  # of the penalty, for ready times from...
        ("linear_from", "f8"),
        ("linear_until", "f8"),
        ("knock_on", "f8"),  # what it and all later routes pay to wait for the order being placed
    ],
    align=True,
)

TALLY = np.dtype(
    [
        ("routes", "i8"),  # slots in use
        ("reached", "i8"),  # the most slots in use during this round
        ("loose", "i8"),  # stops on no route
        ("cost", "f8"),
        ("shortfall", "f8"),  # how much the loose stops weigh; 0 for a whole plan
        ("rounds", "i8"),  # from a random start, so that chains work in different places
        ("random", "u8"),
    ],
    align=True,
)

QUOTE = np.dtype([("after", "i8"), ("detour", "f8"), ("estimate", "f8")], align=True)


class Draft(NamedTuple):
    stops: Records
    routes: Records
    sequence: Ints
    loose: Ints
    in_use: Ints  # by vehicle type
    tally: Records  # one record
    heap: Floats  # room to work: rows of (breakpoint, weight)
    quotes: Records  # room to work: positions that are worth a closer look


def empty_draft(day: Day, seed: int = 0) -> Draft:
    """A draft in which every stop is loose."""
    size = len(day.places) - 1
    slots = 2 * size + 2  # a round may open a route for each stop before it drops the empty ones
    draft = Draft(
        stops=np.zeros(size + 1, dtype=STOP),
        routes=np.zeros(slots, dtype=ROUTE),
        sequence=np.arange(slots, dtype=np.int64),
        loose=np.arange(1, size + 1, dtype=np.int64),
        in_use=np.zeros(len(day.vehicles), dtype=np.int64),
        tally=np.zeros(1, dtype=TALLY),
        heap=np.zeros((2 * size + 2, 2)),
        quotes=np.zeros(size + 1, dtype=QUOTE),
    )
    draft.stops["route"] = NONE
    draft.stops[DEPOT]["leave_from"], draft.stops[DEPOT]["arrive_by"] = -NEVER, NEVER
    draft.tally[["loose", "shortfall", "rounds", "random"]] = (size, np.inf, seed % 2**32, seed)
    return draft


@kernel
def copy_draft(source: Draft, target: Draft) -> None:
    for place in range(len(source.stops)):
        target.stops[place] = source.stops[place]
    for turn in range(len(source.sequence)):
        target.sequence[turn] = source.sequence[turn]
    for slot in source.sequence[: source.tally[0].routes]:
        target.routes[slot] = source.routes[slot]
    _copy_tally(source, target)


@inner_kernel
def copy_changes(trial: Draft, source: Draft, target: Draft) -> None:
    """End a round: make `target` equal `source` where `trial`, which is one of them, changed."""
    in_use = source.tally[0].routes
    for turn in range(trial.tally[0].reached):
        slot = source.sequence[turn]
        target.sequence[turn] = slot
        if trial.routes[slot].touched and turn < in_use:
            place = source.routes[slot].first
            while place != DEPOT:
                target.stops[place] = source.stops[place]
                place = source.stops[place].next
        route = trial.routes[slot]
        route.touched = route.cut = route.polished = False
        target.routes[slot] = source.routes[slot]
    _copy_tally(source, target)
    trial.tally[0].reached = in_use


@inner_kernel
def _copy_tally(source: Draft, target: Draft) -> None:
    old, new = source.tally[0], target.tally[0]
    new.routes, new.reached, new.loose = old.routes, old.routes, old.loose
    new.cost, new.shortfall = old.cost, old.shortfall
    for k in range(old.loose):
        target.loose[k] = source.loose[k]
        target.stops[source.loose[k]].route = NONE
    for vehicle in range(len(source.in_use)):
        target.in_use[vehicle] = source.in_use[vehicle]
