"""A scenario with road distances and times, and all that is doubtful about them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.errors import InputError, Problem
from dockline.model import Point, Scenario
from dockline.model.geometry import great_circle_distances
from dockline.model.matrix import Matrix
from dockline.model.text import count_of, format_number
from dockline.travel.osrm.server import Server
from dockline.travel.osrm.table import OnProgress, fetch_table

FAR_FROM_ROAD_KM = 0.5
MAX_LISTED = 20

Legs = NDArray[np.bool_]  # a choice of legs, by origin and destination


class Roads(NamedTuple):
    scenario: Scenario
    warnings: tuple[Problem, ...]


def with_roads(
    scenario: Scenario,
    server: Server,
    *,
    estimate_missing: bool = False,
    progress: OnProgress | None = None,
) -> Roads:
    """The scenario with the server's kilometres and minutes as its matrices.

    A leg that cannot be right takes the scenario's own straight-line estimate, with a warning.
    A leg with no road at all is an InputError, unless `estimate_missing` asks for the same.
    """
    if obstacle := road_obstacle(scenario):
        raise InputError(obstacle)
    points = positions(scenario)
    names = ["The depot", *(f'"{retailer.name}"' for retailer in scenario.retailers)]
    kilometres, minutes, off_road_km = fetch_table(server, points, progress)
    straight = great_circle_distances(np.array(points))
    apart = straight > 0

    missing = apart & ~(np.isfinite(kilometres) & np.isfinite(minutes))
    negative = apart & ~missing & ((kilometres < 0) | (minutes < 0))
    far = off_road_km > FAR_FROM_ROAD_KM
    # Places off the map are all moved to its edge, where the legs between them come out as zero.
    too_short = (far | far[:, np.newaxis]) & (kilometres < straight)

    far_places = _listed([_far_from_road(names[p], off_road_km[p]) for p in np.flatnonzero(far)])
    if missing.any() and not estimate_missing:
        remedy = (
            "Check its position, leave it out, or choose in the dashboard to estimate its legs."
        )
        raise InputError(*_blame(missing, names, "has no road", remedy), *far_places)

    estimated = missing | negative | too_short | ~apart
    kilometres[estimated] = straight[estimated] * scenario.detour_factor
    minutes[estimated] = kilometres[estimated] * 60 / scenario.speed
    instead = "Estimates from the straight line are used instead."
    return Roads(
        replace(scenario, distances=Matrix(kilometres), durations=Matrix(minutes)),
        warnings=(
            *_blame(missing, names, "has no road", instead),
            *_blame(negative, names, "was given a negative distance or time", instead),
            *far_places,
        ),
    )


def road_obstacle(scenario: Scenario) -> str | None:
    """Why no server can be asked about this scenario, if that is so."""
    if scenario.geographic and None not in scenario.positions:
        return None
    return "Road distances need a latitude and a longitude for the depot and for every retailer."


def positions(scenario: Scenario) -> list[Point]:
    """By place, once `road_obstacle` has found none missing."""
    return [point for point in scenario.positions if point is not None]


def _far_from_road(name: str, kilometres: float) -> str:
    return (
        f"{name} is {format_number(kilometres, 1)} km from the road that the server used for it, "
        "so its legs may be too short. Those shorter than the straight line are estimated. "
        "Check its position, and that the server's map covers it."
    )


def _blame(legs: Legs, names: Sequence[str], fault: str, remedy: str) -> list[Problem]:
    messages = []
    for place, outward, inward in _worst_places(legs):
        others = np.union1d(outward, inward)
        way = "to" if not inward.size else "from" if not outward.size else "to or from"
        whom = names[others[0]] if others[0] else "the depot"
        if others.size > 1:
            whom += f" and {count_of(others.size - 1, 'other place')}"
        messages.append(f"{names[place]} {fault} {way} {whom}. {remedy}")
    return _listed(messages)


def _worst_places(legs: Legs) -> Iterator[tuple[int, NDArray[np.intp], NDArray[np.intp]]]:
    """Few places that account for all the legs, so that one island makes one message."""
    legs = legs.copy()
    counts = legs.sum(axis=0) + legs.sum(axis=1)
    while counts.any():
        place = len(counts) - 1 - int(counts[::-1].argmax())  # in a tie, a retailer, not the depot
        yield place, np.flatnonzero(legs[place]), np.flatnonzero(legs[:, place])
        counts -= legs[place].astype(int) + legs[:, place]
        counts[place] = 0
        legs[place] = legs[:, place] = False


def _listed(messages: list[str]) -> list[Problem]:
    if rest := messages[MAX_LISTED:]:
        more = f"The same goes for {count_of(len(rest), 'more place')}."
        messages = [*messages[:MAX_LISTED], more]
    return [Problem(message) for message in messages]
