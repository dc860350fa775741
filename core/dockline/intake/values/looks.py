"""What a column's cells look like, where its header leaves doubt."""

import re
from collections.abc import Callable, Sequence

from dockline.intake.values import times
from dockline.intake.values.cells import BadValue, Cell, cell_text, plain
from dockline.intake.values.numbers import readings
from dockline.intake.words import means

_SAMPLE = 60  # cells
_LONGEST_STAY = 4 * 60  # a longer 0:15 is a time of day
_DEGREES = r"([+-]?\d{1,3}\.\d+)°?"
_LAT_LON = re.compile(rf"[(\[]? ?{_DEGREES} ?[,; ] ?{_DEGREES} ?[)\]]?")
_WITH_COMMAS = re.compile(r"([+-]?\d{1,3},\d+)(?: ?; ?|,? )([+-]?\d{1,3},\d+)")
_ANY_PAIR = re.compile(r"[(\[]? ?([+-]?[\d.]+) ?[,; ] ?([+-]?[\d.]+) ?[)\]]?")
_POINT = re.compile(r"point ?\(([+-]?[\d.]+) ([+-]?[\d.]+)\)")  # well-known text: x, then y


def like(kind: str, cells: Sequence[Cell]) -> bool:
    """Whether at least half of the cells could be read as this kind of field."""
    return _mostly(_TESTS.get(kind, lambda _: True), cells)


def like_dates(cells: Sequence[Cell]) -> bool:
    """Dates with no time of day, which a spreadsheet may give as midnight."""
    return _mostly(lambda cell: times.is_bare_date(cell_text(cell)), cells)


def like_dated(cells: Sequence[Cell]) -> bool:
    return _mostly(lambda cell: any(m.day for m in times.moments(cell_text(cell)).values()), cells)


def like_clock_ranges(cells: Sequence[Cell]) -> bool:
    return _mostly(lambda cell: any(map(times.moments, _ends(cell))), cells)


def like_clock_times(cells: Sequence[Cell]) -> bool:
    return _mostly(lambda cell: bool(times.moments(cell_text(cell))), cells)


def like_ends(starts: Sequence[Cell], ends: Sequence[Cell]) -> bool:
    """Clock times, of which the second is usually half an hour or more after the first."""
    if len(starts) != len(ends) or not (like_clock_times(starts) and like_clock_times(ends)):
        return False
    pairs = (
        [times.moments(cell_text(c)).get("day first") for c in p]
        for p in zip(starts, ends, strict=True)
    )
    return 2 * sum(bool(a and b and b.minutes - a.minutes >= 30) for a, b in pairs) > len(starts)


def numbers_in(cells: Sequence[Cell]) -> list[float]:
    """Those that can be read, with a point as the decimal mark if there is doubt."""
    options = (readings(cell_text(cell))[0] for cell in cells)
    return [values.get(".", values.get(",", 0)) for values in options if values]


def flag_in(cell: Cell) -> bool | None:
    text = plain(cell_text(cell))
    if text == "1" or means(text, "yes"):
        return True
    return False if text == "0" or means(text, "no") else None


def pair_in(cell: Cell, *, x_first: bool = False) -> tuple[str, str] | None:
    """The x and y, or longitude and latitude, in one cell. A POINT has its own order."""
    text = plain(cell_text(cell))[:100]
    if point := _POINT.fullmatch(text):
        return point[1], point[2]
    if not (pair := _WITH_COMMAS.fullmatch(text) or _ANY_PAIR.fullmatch(text)):
        return None
    return (pair[1], pair[2]) if x_first else (pair[2], pair[1])


def _mostly(test: Callable[[Cell], bool], cells: Sequence[Cell]) -> bool:
    sample = cells[:: 1 + len(cells) // _SAMPLE]
    return bool(sample) and 2 * sum(map(test, sample)) >= len(sample)


def _ends(cell: Cell) -> Sequence[str]:
    """Of a window, or of the first of several; none if the cell is something else."""
    text = cell_text(cell)
    try:
        ends = times.split_window(re.split(r"[;,|&]", text)[0])
    except BadValue:
        return ()
    return ends if all(map(_is_time, ends)) else ()


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(readings(cell)[0])


def _is_time(cell: Cell) -> bool:
    return _is_number(cell) or bool(times.moments(cell_text(cell)))


def _is_duration(cell: Cell) -> bool:
    minutes = None if _is_number(cell) else times.span_minutes(cell_text(cell))
    return _is_number(cell) or (minutes is not None and minutes <= _LONGEST_STAY)


def _is_position(cell: Cell) -> bool:
    text = plain(cell_text(cell))[:100]
    return any(form.fullmatch(text) for form in (_LAT_LON, _WITH_COMMAS, _POINT))


_TESTS: dict[str, Callable[[Cell], bool]] = {
    "number": _is_number,
    "count": _is_number,
    "duration": _is_duration,
    "time": _is_time,
    "window": lambda cell: bool(_ends(cell)),
    "position": _is_position,
    "flag": lambda cell: flag_in(cell) is not None,
}
