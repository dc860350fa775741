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
from dockline.solvers.search.chain import Chain, batches_of, routes_of
from dockline.solvers.search.day import Day


def worth_having(day: Day, chain: Chain, cores: int) -> int:
    """How many regions the chain's plan is large enough for."""
    routes = np.count_nonzero(~routes_of(chain.drafts.current)["pinned"]) if chain.is_whole else 0
    return min(cores, len(day.tour) // tuning.REGION_STOPS, int(routes) // tuning.REGION_ROUTES)


def share_out(day: Day, chains: Sequence[Chain], random: np.random.Generator) -> None:
    """Confine each chain to a region of the first one's plan, and a share of its spare vehicles."""
    for chain in chains[1:]:
        chain.follow(chains[0])
    draft = chains[0].drafts.current
    region_of = _strips(day, draft.stops["route"], len(chains), random)
    spare = day.vehicles["available"] - draft.in_use
    for region, chain in enumerate(chains):
        vehicles = day.vehicles.copy()
        vehicles["available"] = draft.in_use + (spare + region) // len(chains)
        ours = region_of[chain.drafts.current.stops["route"][day.tour]] == region
        chain.day = day._replace(tour=day.tour[ours], vehicles=vehicles)
        for copy in (chain.drafts.current, chain.drafts.trial):
            copy.routes["pinned"][: len(region_of)] |= region_of != region


def gather(day: Day, chains: Sequence[Chain], pinned: Collection[Batch]) -> None:
    """Give the first chain every region's routes, in the order in which they were being made."""
    middles = {}
    for chain in chains:
        draft, chain.day = chain.drafts.current, day
        routes = routes_of(draft)[["ready", "work", "pinned"]].tolist()
        for batch, (ready, work, held) in zip(batches_of(draft), routes, strict=True):
            if not held or batch in pinned:
                middles[batch] = ready - work / 2
    chains[0].begin(sorted(middles, key=middles.__getitem__), pinned)
    for chain in chains[1:]:
        chain.follow(chains[0])


def _strips(day: Day, slot_of: Ints, count: int, random: np.random.Generator) -> Ints:
    """A region for each slot: strips with equally many stops, across a line through two stops."""
    one, other = random.choice(day.tour, 2)
    slots = slot_of[day.tour]
    sizes = np.bincount(slots)
    along = (day.distance[one] - day.distance[other])[day.tour]
    order = np.argsort(np.bincount(slots, along) / np.maximum(sizes, 1), kind="stable")
    regions = np.empty(len(sizes), dtype=np.int64)
    stops_before = sizes[order].cumsum() - sizes[order]
    regions[order] = np.minimum(stops_before * count // len(slots), count - 1)
    return regions
