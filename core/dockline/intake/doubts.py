"""What can be planned but looks like a mistake."""

import math
from collections.abc import Iterator

import numpy as np

from dockline.intake.notes import quoted
from dockline.model import Point, Scenario
from dockline.model.text import count_of, format_number, format_time

# The place (0 is the depot), the field, and what to say.
Doubt = tuple[int, str | None, str]

_FAR = 6  # times the usual distance from the middle of the stops
_SWAP_DEGREES = 0.5  # nearer than this to the others, a stop is not taken for swapped


def doubtful_positions(scenario: Scenario) -> Iterator[Doubt]:
    positions = [scenario.depot.position, *(r.position for r in scenario.retailers)]
    placed = {place: point for place, point in enumerate(positions) if point}
    if len(placed) < 2:
        return
    points = np.array(list(placed.values()))
    middle = np.median(points, axis=0) if len(points) > 2 else points[0]
    away = np.hypot(*(points - middle).T)
    usual = float(np.median(away[away > 0])) if away.any() else math.inf
    axis = "lat" if scenario.geographic else "x"
    for (place, point), distance in zip(placed.items(), away.tolist(), strict=True):
        who = quoted(scenario.retailers[place - 1].name) if place else "The depot"
        if point == (0, 0) and (scenario.geographic or (place and positions[0] != point)):
            yield place, axis, f"{who} is at (0, 0), which often stands for a missing position."
        elif scenario.geographic and _looks_swapped(point, Point(*middle), distance):
            whose = "its lat and lon" if place else "its lat and lon, or all the retailers',"
            yield place, axis, f"{who} is far from the others, and {whose} look swapped."
        elif distance > _FAR * usual and _nearest(points, point) > (_FAR - 1) * usual:
            yield place, axis, f"{who} is far from all the other stops. Check its position."


def _looks_swapped(point: Point, middle: Point, distance: float) -> bool:
    return distance > _SWAP_DEGREES and math.dist((point.y, point.x), middle) < distance / 4


def _nearest(points: np.ndarray, point: Point) -> float:
    return float(np.partition(np.hypot(*(points - point).T), 1)[1])


def hopeless_orders(scenario: Scenario) -> Iterator[Doubt]:
    """Orders that are late even if made first and driven straight there."""
    arrays = scenario.arrays
    soonest = scenario.production_start + arrays.processing + arrays.duration[0]
    for place in np.flatnonzero(soonest > arrays.closes + 1e-9).tolist():
        arrives, closes = (
            format_time(time[place], scenario.clock_times) for time in (soonest, arrays.closes)
        )
        late = format_number(soonest[place] - arrays.closes[place])
        message = (
            f"{quoted(scenario.retailers[place - 1].name)} is {late} minutes late even if made "
            f"first and driven straight there: it arrives at {arrives}, and its window ends at "
            f"{closes}. Start production earlier, or move the window."
        )
        yield place, "window_end", message


def zero_travel(scenario: Scenario, values: np.ndarray) -> str | None:
    """A warning if a matrix has a zero between places that are not known to be one."""
    ids = [scenario.depot.id, *(r.id for r in scenario.retailers)]
    positions = [scenario.depot.position, *(r.position for r in scenario.retailers)]
    points = np.array([position or (math.nan, math.nan) for position in positions])
    zero = values == 0
    np.fill_diagonal(zero, False)
    for origin in np.flatnonzero(zero.any(axis=1)):
        zero[origin] &= (points != points[origin]).any(axis=1)
    if not zero.any():
        return None
    origin, destination = (quoted(ids[place]) for place in divmod(int(zero.argmax()), len(ids)))
    return (
        f"Travel is zero between different places in {count_of(int(zero.sum()), 'cell')}, such as "
        f"from {origin} to {destination}. If zero stands for unknown, give the real value."
    )
