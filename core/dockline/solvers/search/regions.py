"""Sharing out a large plan: each chain improves one region's routes, and all gains are kept.

The routes of other regions stay in a chain's production sequence, pinned, so it still pays for
delaying them. What it cannot see is how the other chains move them meanwhile, and in a short
stage that is little.
"""

from collections.abc import Collection, Sequence

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Ints
from dockline.solvers.search import tuning
from dockline.solvers.search.chain import Chain, rank_of
from dockline.solvers.search.cooling import Cooling, Schedule
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import Draft
from dockline.solvers.search.layout import batches_of, trips_of
from dockline.solvers.search.records import FOREIGN, NONE, SKIPPED, SKIPPED_ELSEWHERE

_BETWEEN_MEETINGS = 0.05


def advance(
    day: Day, cooling: Cooling, chains: Sequence[Chain], random: np.random.Generator
) -> None:
    """One stage. Where the plan cannot be shared, the chains compete for it."""
    schedule, progress = Schedule(0.0, 1.0, tuning.HOT, tuning.COLD), cooling.catch_up()
    leader = min(chains, key=lambda chain: rank_of(chain.drafts.current))
    for chain in chains:
        if chain is not leader:
            chain.follow(leader)
    if (count := _worth_having(day, leader, len(chains))) > 1:
        share_out(day, chains[:count], random)
        length = cooling.share_of(tuning.REGION_ROUNDS * len(day.tour))
        cooling.stage(chains[:count], schedule, progress + length)
        gather(day, chains[:count], cooling.run.pinned)
    else:
        cooling.stage(chains, schedule, progress + _BETWEEN_MEETINGS)


def _worth_having(day: Day, chain: Chain, cores: int) -> int:
    """How many regions the chain's plan is large enough for."""
    draft = chain.drafts.current
    if draft.tally["shortfall"][0] or day.move_penalty:  # two chains could claim one idle vehicle
        return 0
    routes = draft.routes[draft.sequence[: draft.tally["routes"][0]]]
    vehicles = np.count_nonzero((routes["earlier"] == NONE) & (routes["pinned"] == 0))
    return min(cores, len(day.tour) // tuning.REGION_STOPS, int(vehicles) // tuning.REGION_VEHICLES)


def share_out(day: Day, chains: Sequence[Chain], random: np.random.Generator) -> None:
    """Confine each chain to a region of the plan that all have, and a share of its vehicles."""
    draft = chains[0].drafts.current
    region_of = _strips(day, _owners(draft), len(chains), random)
    slots = draft.sequence[: draft.tally["routes"][0]]
    region_of_route = region_of[draft.routes["first"][slots]]
    skipped = draft.stops["route"] == SKIPPED
    spare = day.vehicles["available"] - draft.in_use
    for region, chain in enumerate(chains):
        vehicles = day.vehicles.copy()
        vehicles["available"] = draft.in_use + (spare + region) // len(chains)
        chain.day = day._replace(tour=day.tour[region_of[day.tour] == region], vehicles=vehicles)
        for copy in (chain.drafts.current, chain.drafts.trial):
            copy.routes["pinned"][slots[region_of_route != region]] = FOREIGN
            copy.stops["route"][skipped & (region_of != region)] = SKIPPED_ELSEWHERE


def gather(day: Day, chains: Sequence[Chain], pinned: Collection[Batch]) -> None:
    """Give the first chain every region's routes, in the order in which they were being made."""
    trips = []
    for chain in chains:
        chain.day = day
        trips += [trip for trip in trips_of(day, chain.drafts.current) if trip.pinned != FOREIGN]
    chains[0].begin(batches_of(sorted(trips, key=lambda trip: trip.middle)), pinned)
    for chain in chains[1:]:
        chain.follow(chains[0])


def _owners(draft: Draft) -> Ints:
    """By place, a number that the stops of one vehicle share, and that a skipped stop has alone."""
    first = np.arange(len(draft.routes))
    for slot in draft.sequence[: draft.tally["routes"][0]]:
        if (earlier := draft.routes["earlier"][slot]) != NONE:
            first[slot] = first[earlier]
    slots = draft.stops["route"]
    return np.where(slots >= 0, first[slots], len(first) + np.arange(len(slots)))


def _strips(day: Day, owner_of: Ints, count: int, random: np.random.Generator) -> Ints:
    """A region for each place: strips with equally many stops, across a line through two stops."""
    one, other = random.choice(day.tour, 2)
    owners, length = owner_of[day.tour], owner_of.max() + 1
    sizes = np.bincount(owners, minlength=length)
    along = np.bincount(owners, (day.distance[one] - day.distance[other])[day.tour], length)
    order = np.argsort(along / np.maximum(sizes, 1), kind="stable")
    regions = np.empty(length, dtype=np.int64)
    stops_before = sizes[order].cumsum() - sizes[order]
    regions[order] = np.minimum(stops_before * count // len(owners), count - 1)
    return regions[owner_of]
