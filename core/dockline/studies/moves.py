"""Which stops moved between two plans. Retailers are matched by id, and routes by their stops."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from dockline.model import Plan


class Visit(NamedTuple):
    """Where a plan serves a retailer. Both positions count from 0."""

    route: int
    position: int
    vehicle: str
    service_start: float

    def __str__(self) -> str:
        return f"Route {self.route + 1} ({self.vehicle}), stop {self.position + 1}"


@dataclass(frozen=True)
class Move:
    retailer: str
    name: str
    change: str  # Added, Dropped, Another route, Another position or Another vehicle type
    before: Visit | None
    after: Visit | None


def moved_stops(before: Plan, after: Plan) -> tuple[Move, ...]:
    """A route that only changed its turn on the workstation, and so its number, has not moved."""
    old, new = _visits(before), _visits(after)
    shared = [retailer for retailer in new if retailer in old]
    successor = _match_routes([(old[r].route, new[r].route) for r in shared])
    stayed = [r for r in shared if successor.get(old[r].route) == new[r].route]
    in_order = _longest_rise({r: (new[r].route, old[r].position) for r in stayed})

    def change(retailer: str) -> str | None:
        if retailer not in old or retailer not in new:
            return "Dropped" if retailer in old else "Added"
        if successor.get(old[retailer].route) != new[retailer].route:
            return "Another route"
        if retailer not in in_order:
            return "Another position"
        return "Another vehicle type" if old[retailer].vehicle != new[retailer].vehicle else None

    names = {r.id: r.name for plan in (before, after) for r in plan.scenario.retailers}
    return tuple(
        Move(retailer, names[retailer], how, old.get(retailer), new.get(retailer))
        for retailer in new | old
        if (how := change(retailer))
    )


def _visits(plan: Plan) -> dict[str, Visit]:
    return {
        stop.retailer: Visit(number, position, route.vehicle, stop.service_start)
        for number, route in enumerate(plan.routes)
        for position, stop in enumerate(route.stops)
    }


def _match_routes(pairs: list[tuple[int, int]]) -> dict[int, int]:
    """Pair old routes with new ones, those that share the most stops first."""
    successor: dict[int, int] = {}
    for (old, new), _ in Counter(pairs).most_common():
        if old not in successor and new not in successor.values():
            successor[old] = new
    return successor


def _longest_rise(ranks: dict[str, tuple[int, int]]) -> set[str]:
    """The most retailers whose ranks rise: moving one stop must not mark those that it passed."""
    ends: list[str] = []  # for each length, the last retailer of the rise that ends lowest
    previous: dict[str, str | None] = {}
    for retailer, rank in ranks.items():
        length = bisect_left(ends, rank, key=ranks.__getitem__)
        previous[retailer] = ends[length - 1] if length else None
        ends[length : length + 1] = [retailer]
    rise, last = set(), ends[-1] if ends else None
    while last is not None:
        rise.add(last)
        last = previous[last]
    return rise
