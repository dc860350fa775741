"""Numbers that look like degrees, metres or seconds, and were not read so."""

import math
from collections.abc import Iterator

import numpy as np

from dockline.errors import Problem
from dockline.intake.draft import Draft
from dockline.intake.fields import Role
from dockline.intake.headers import key_of
from dockline.intake.questions import Option, Question
from dockline.intake.tables.matrix_table import MatrixTable
from dockline.intake.tables.table import Table
from dockline.intake.tables.units import header_unit, rate_scale
from dockline.intake.values import looks
from dockline.model import Scenario
from dockline.model.geometry import great_circle_distances
from dockline.model.text import format_number

_LONGEST_DRIVE = 10 * 60  # minutes from the depot to the usual stop
_LENGTHS = {  # what it is the length of, and the minutes between which it draws no question
    "service_time": ("stop", 1, 2 * 60),
    "loading_time": ("loading", 1, 5 * 60),
    "max_duration": ("day", 25, 100 * 60),
}
_MOST_DETOUR = 100  # metres are a thousand times the kilometres
_SLOWEST = 3  # km/h as the crow flies


def doubt_magnitudes(draft: Draft, scenario: Scenario) -> Iterator[Question]:
    assert draft.retailers and draft.fleet
    yield from _degrees(draft.retailers, scenario)
    if scenario.geographic or scenario.clock_times:
        stays = [retailer.service_time for retailer in scenario.retailers]
        yield from _lengths(draft.retailers, "service_time", stays)
        for name in ("loading_time", "max_duration"):
            yield from _lengths(draft.fleet, name, [getattr(v, name) for v in scenario.fleet])
    yield from _rates(draft.fleet)
    crow = _crow_km(scenario)
    if draft.matrix and scenario.distances and not draft.matrix.unit:
        usual = float(np.median(scenario.distances.values[0, 1:]))
        drive = usual * 60 / scenario.speed
        if usual > _MOST_DETOUR * crow if crow else scenario.clock_times and drive > _LONGEST_DRIVE:
            yield _unit_question(draft.matrix, "matrix", usual, "km", "metres")
    if draft.durations and scenario.durations and not draft.durations.unit:
        usual = float(np.median(scenario.durations.values[0, 1:]))
        too_slow = crow and usual > max(60, crow * 60 / _SLOWEST)
        if too_slow or (scenario.clock_times and usual > _LONGEST_DRIVE):
            yield _unit_question(draft.durations, "durations", usual, "minutes", "seconds")


def _crow_km(scenario: Scenario) -> float:
    """From the depot to the usual one of the first stops; 0 if that is not known."""
    points = scenario.positions[:200]
    if not scenario.geographic or not all(points):
        return 0
    return float(np.median(great_circle_distances(np.array(points))[0, 1:]))


def _unit_question(
    matrix: MatrixTable, role: Role, usual: float, read: str, other: str
) -> Question:
    message = (
        f"The usual stop is read as {format_number(usual)} {read} from the depot. "
        f"Or are the numbers in {other}?"
    )
    options = (Option(unit, role, {"unit": unit}) for unit in (read, other))
    return Question(Problem(message, matrix.file), tuple(options))


def _degrees(table: Table, scenario: Scenario) -> Iterator[Question]:
    """A plane on which all lies within a few units, far from the origin, to many decimals."""
    places = scenario.positions
    if scenario.geographic or scenario.distances or not all(places) or "x" not in table.columns:
        return
    points, x, y = np.array(places), table.header("x"), table.header("y")
    reach, spread = np.abs(points).max(axis=0), np.ptp(points, axis=0).max()
    is_fine = np.abs(points - points.round(2)).max() > 1e-9
    if (
        x in table.corrections.columns
        or x == y
        or not is_fine
        or not 0 < 4 * spread < reach.max() <= 180
    ):
        return
    readings = [("a plane", "x", "y")]
    readings += [(f"{x} is the longitude", "lon", "lat")] * int(reach[1] <= 90)
    readings += [(f"{x} is the latitude", "lat", "lon")] * int(reach[0] <= 90)
    options = [Option(label, "retailers", {"columns": {x: a, y: b}}) for label, a, b in readings]
    message = "Positions are read as points on a plane, but look like degrees. Which are they?"
    if options[1:]:
        yield Question(table.problem(message, name="x"), tuple(options))


def _lengths(table: Table, name: str, minutes: list[float]) -> Iterator[Question]:
    """Lengths of time that no real day has, unless they are hours or seconds."""
    given = [length for length in minutes if 0 < length < math.inf]
    if not given or name not in table.columns or header_unit(table, name):
        return
    what, shortest, longest = _LENGTHS[name]
    usual = float(np.median(given))
    are_hours = max(given) < shortest and looks.like("number", table.filled(table.columns[name]))
    if other := "seconds" if usual >= longest else "hours" * are_hours:
        message = (
            f"The usual {what} is read as taking {format_number(usual)} minutes. "
            f"Or are the numbers in {other}?"
        )
        yield _in_either(table, name, message, "minutes", other)


def _rates(fleet: Table) -> Iterator[Question]:
    """Prices of time under a header that does not say of how much."""
    for name, read, other in (
        ("overtime_penalty", "minute", "hour"),
        ("cost_per_hour", "hour", "minute"),
    ):
        is_theirs = fleet.has_values(name) and key_of(fleet.header(name)) != key_of(name)
        if is_theirs and not rate_scale(fleet, name)[1]:
            message = f"This is read as the cost of one {read}. Or does it price {other}s?"
            yield _in_either(fleet, name, message, f"{read}s", f"{other}s")


def _in_either(table: Table, name: str, message: str, *units: str) -> Question:
    options = (Option(unit, table.role, {"units": {table.header(name): unit}}) for unit in units)
    return Question(table.problem(message, name=name), tuple(options))
