"""What can be planned but looks like a mistake."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dockline.errors import Problem
from dockline.intake.content.settings import Settings
from dockline.intake.doubts.magnitudes import doubt_magnitudes
from dockline.intake.draft import Draft
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.records import Record
from dockline.intake.words import senses_of
from dockline.model import Depot, Point, Retailer, Scenario
from dockline.model.text import MINUTES_A_DAY, count_of, format_number, format_time

# The place (0 is the depot), the field, and what to say.
Doubt = tuple[int, str, str]

_FAR = 6  # times the usual distance from the middle of the stops
_SWAP_DEGREES = 0.5  # nearer than this to the others, a stop is not taken for swapped


def note_doubts(
    draft: Draft, scenario: Scenario, records: Sequence[Record | None], notes: Notes
) -> None:
    """`records` are by place, with None for a depot that has no row."""
    found = [*_doubtful_positions(scenario), *_moved_places(draft, scenario)]
    if not notes.errors:  # only then are the travel times known
        for question in doubt_magnitudes(draft, scenario):
            notes.ask(question)
        found += _hopeless_orders(scenario)
        notes.warnings += _doubtful_tables(draft, scenario)
    for place, field, message in found:
        if record := records[place]:
            record.warn(message, field if field in record.table.columns else "window")
        else:
            notes.warnings.append((draft.settings or Settings()).problem(message, "depot"))


def _doubtful_tables(draft: Draft, scenario: Scenario) -> Iterator[Problem]:
    retailers, fleet = draft.retailers, draft.fleet
    assert retailers and fleet
    if not any(map(scenario.processing_time, scenario.retailers)):
        yield retailers.problem(
            "There are no processing times, so every order is ready at once. Add a "
            "processing_time column, or set unit_processing_time."
        )
    for table, matrix in (draft.matrix, scenario.distances), (draft.durations, scenario.durations):
        if table and matrix and (zeros := _zero_travel(scenario, matrix.values)):
            yield Problem(zeros, table.file)
    for sheet in retailers, fleet:
        if sheet.source and sheet.source.file.name.lower().endswith(".xlsb"):
            message = "In an xlsb file, an error such as #N/A reads as blank. Save it as xlsx."
            yield sheet.problem(message)
    priced = fleet.header("cost_per_distance") if "cost_per_distance" in fleet.columns else ""
    if scenario.geographic and "miles" in senses_of(priced):
        message = "Distances from lat and lon are in km. Give the cost of a km, not of a mile."
        yield fleet.problem(message, name="cost_per_distance")


def _doubtful_positions(scenario: Scenario) -> Iterator[Doubt]:
    placed = {place: point for place, point in enumerate(scenario.positions) if point}
    if len(placed) < 2:
        return
    points = np.array(list(placed.values()))
    middle = np.median(points, axis=0) if len(points) > 2 else points[0]
    away = np.hypot(*(points - middle).T)
    usual = float(np.median(away[away > 0])) if away.any() else math.inf
    swapped = _swapped_places(placed, Point(*middle)) if scenario.geographic else set()
    axis = "lat" if scenario.geographic else "x"
    for (place, point), distance in zip(placed.items(), away.tolist(), strict=True):
        who = _who(scenario, place)
        if point == (0, 0) and (scenario.geographic or (place and placed.get(0) != point)):
            yield place, axis, f"{who} is at (0, 0), which often stands for a missing position."
        elif place in swapped:
            whose = "its lat and lon" if place else "its lat and lon, or all the retailers',"
            yield place, axis, f"{who} is far from the others, and {whose} look swapped."
        elif distance > _FAR * usual and _nearest(points, point) > (_FAR - 1) * usual:
            yield place, axis, f"{who} is far from all the other stops. Check its position."


def _moved_places(draft: Draft, scenario: Scenario) -> Iterator[Doubt]:
    """Places that were edited to lie elsewhere than their matrix has them."""
    anchors = [m.positions for m in (draft.matrix, draft.durations) if m and m.positions]
    places: list[Depot | Retailer] = [scenario.depot, *scenario.retailers]
    for place, now in enumerate(places):
        if now.position and any(old.get(now.id, now.position) != now.position for old in anchors):
            message = (
                f"{_who(scenario, place)} has moved, but the matrix still has the travel to its "
                "old position. Upload a new matrix, or fetch the road distances again."
            )
            yield place, "lat" if scenario.geographic else "x", message


def _who(scenario: Scenario, place: int) -> str:
    return quoted(scenario.retailers[place - 1].name) if place else "The depot"


def _swapped_places(placed: dict[int, Point], middle: Point) -> set[int]:
    """Retailers that would be far nearer the depot if swapped; or the depot, if all would."""
    depot = placed.get(0, middle)
    swapped = {
        place
        for place, point in placed.items()
        if math.dist(point, depot) > max(_SWAP_DEGREES, 4 * math.dist(point[::-1], depot))
    }
    return {0} if len(swapped) > 1 and swapped == placed.keys() - {0} and 0 in placed else swapped


def _nearest(points: np.ndarray, point: Point) -> float:
    return float(np.partition(np.hypot(*(points - point).T), 1)[1])


def _hopeless_orders(scenario: Scenario) -> Iterator[Doubt]:
    """Orders that are late even if made first and driven straight there."""
    work = [0, *map(scenario.processing_time, scenario.retailers)]
    ends = np.array([math.inf, *(retailer.window_end for retailer in scenario.retailers)])
    soonest = scenario.production_start + np.array(work) + _minutes_from_depot(scenario)
    for place in np.flatnonzero(soonest > ends + 1e-9).tolist():
        arrives, closes = (
            format_time(time[place], scenario.clock_times) for time in (soonest, ends)
        )
        late = format_number(soonest[place] - ends[place])
        message = (
            f"{_who(scenario, place)} is {late} minutes late even if made "
            f"first and driven straight there: it arrives at {arrives}, and its window ends at "
            f"{closes}. Start production earlier, or move the window."
        )
        opens = math.isfinite(scenario.retailers[place - 1].window_start)
        if scenario.clock_times and 0 <= ends[place] < min(
            scenario.production_start, MINUTES_A_DAY
        ):
            both = ", and 1d before its start too" if opens else ""
            message += f" If it is on the next day, write 1d {closes}{both}."
        yield place, "window_end", message


def _minutes_from_depot(scenario: Scenario) -> np.ndarray:
    """A few retailers at a time, so as not to work out the travel between all of them."""
    if scenario.durations or scenario.distances:
        minutes = scenario.durations.values if scenario.durations else scenario.arrays.duration
        return minutes[0, :]
    starts = range(0, len(scenario.retailers), 50)
    parts = (replace(scenario, retailers=scenario.retailers[n : n + 50]) for n in starts)
    return np.concatenate([[0.0], *(part.arrays.duration[0, 1:] for part in parts)])


def _zero_travel(scenario: Scenario, values: np.ndarray) -> str | None:
    """A warning if a matrix has a zero between places that are not known to be one."""
    ids = [scenario.depot.id, *(r.id for r in scenario.retailers)]
    points = np.array([position or (math.nan, math.nan) for position in scenario.positions])
    zero = values == 0
    np.fill_diagonal(zero, False)
    for origin in np.flatnonzero(zero.any(axis=1)):
        zero[origin] &= (points != points[origin]).any(axis=1)
    if not zero.any():
        return None
    start, end = (quoted(ids[place]) for place in divmod(int(zero.argmax()), len(ids)))
    return (
        f"Travel is zero between different places in {count_of(int(zero.sum()), 'cell')}, such as "
        f"from {start} to {end}. If zero stands for unknown, give the real value."
    )
