"""Delivery windows and the production start, brought onto one time axis."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from dockline.intake.content.settings import Settings
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.fields import RETAILER_FIELDS
from dockline.intake.tables.records import Record, column_of
from dockline.intake.tables.table import Table
from dockline.intake.values import times
from dockline.intake.values.cells import BadValue, Cell, cell_text
from dockline.intake.values.times import Moment
from dockline.model.text import MINUTES_A_DAY, format_number, format_time

SIDES = ("window_start", "window_end")
_SERIAL_DATES = (43_000, 55_000)  # a spreadsheet's numbers for the years 2018 to 2050
_SERIAL_ZERO = datetime(1899, 12, 30)


class Given(NamedTuple):
    """One end of one window, as it is written."""

    record: Record
    side: str
    field: str  # the side, or `window` where one column holds both
    cell: Cell


def read_windows(
    table: Table, records: Sequence[Record], start: Moment | None, settings: Settings, notes: Notes
) -> tuple[float, bool]:
    """Give each record its window in minutes from the first day's midnight.

    Returns the production start on that axis, and whether any time is on the clock.
    """
    givens = [given for record in records for given in _sides(record)]
    read = _read_moments(table, givens, bool(start and start.on_clock), notes)
    on_clock = any(moment.on_clock for _, moment in read)
    if on_clock and start is None:
        message = (
            "The windows are clock times but there is no production_start, so production starts "
            'at midnight. Set it to a time such as "05:00".'
        )
        notes.warnings.append(settings.problem(message, "production_start"))
    start = start or Moment(0.0)
    days = [moment.day for moment in (start, *(m for _, m in read)) if moment.day]
    first_day = min(days, default=0)
    _check_calendar(table, days, {m.zone for _, m in read if m.day}, notes)
    by_row: dict[int, list[tuple[Given, Moment]]] = {}
    for given, moment in sorted(read, key=lambda pair: SIDES.index(pair[0].side)):
        by_row.setdefault(given.record.row.number, []).append((given, moment))
    for ends in by_row.values():
        _place_window(ends, first_day)
    begins = start.minutes + ((start.day or first_day) - first_day) * MINUTES_A_DAY
    return begins, on_clock or start.on_clock


def _sides(record: Record) -> list[Given]:
    own = [Given(record, side, side, record.cell(side)) for side in SIDES]
    if record.cell("window") != "":
        with record.reading("window"):
            ends = times.split_window(cell_text(record.cell("window")))
            if any(g.cell != "" and not _agree(g.cell, e) for g, e in zip(own, ends, strict=True)):
                raise BadValue(f"differs from the row's start and end: it {times.SEVERAL_WINDOWS}")
            own = [Given(record, side, "window", e) for side, e in zip(SIDES, ends, strict=True)]
    return [given for given in own if given.cell != ""]


def _agree(cell: Cell, end: str) -> bool:
    text = cell_text(cell)
    return (times.moments(text) or text) == (times.moments(end) or end)


def _read_moments(
    table: Table, givens: list[Given], clock_start: bool, notes: Notes
) -> list[tuple[Given, Moment]]:
    texts = {given.cell for given in givens if isinstance(given.cell, str)}
    order = table.corrections.dates or times.settle_date_order(texts)
    on_clock = any(map(times.moments, texts))
    read = []
    for name, side in dict.fromkeys((given.field, given.side) for given in givens):
        own = [given for given in givens if (given.field, given.side) == (name, side)]
        column = column_of(table, name, [given.cell for given in own], notes)
        column = replace(column, field=RETAILER_FIELDS[side], date_order=order, on_clock=on_clock)
        only_dates = all(times.is_bare_date(cell_text(given.cell)) for given in own)
        for given in own:
            with given.record.reading(name):
                if only_dates and side == "window_end":
                    raise BadValue("has no time of day. Add one, as in 2026-03-31 17:00.")
                read.append((given, column.moment(given.cell)))
        if column.time_unit == "minutes":
            _doubt_minutes([pair for pair in read if pair[0].side == side], on_clock, clock_start)
    return read


def _doubt_minutes(read: list[tuple[Given, Moment]], on_clock: bool, clock_start: bool) -> None:
    """Warn of plain numbers that may have been meant as hours, shares of a day or dates."""
    plain = [(g, m.minutes) for g, m in read if not m.on_clock and 0 < m.minutes < math.inf]
    small = all(m <= 1 or (given.field == "window" and m <= 24) for given, m in plain)
    serials = all(_is_serial_date(minutes) for _, minutes in plain)
    if on_clock or small or serials or (clock_start and _look_like_hours([m for _, m in plain])):
        for given, minutes in plain:
            given.record.warn(
                f"{quoted(cell_text(given.cell))} is read as {format_number(minutes, 4)} minutes. "
                + _other_meaning(minutes),
                given.field,
            )


def _look_like_hours(numbers: list[float]) -> bool:
    """As 8 and 17.30 do, or 830 and 1730. Whole half hours of minutes, such as 900, do not."""
    no_colon = all(100 <= number <= 2400 and number % 100 in (0, 15, 30, 45) for number in numbers)
    return all(n <= 24 for n in numbers) or (no_colon and any(n % 30 for n in numbers))


def _is_serial_date(number: float) -> bool:
    return _SERIAL_DATES[0] < number < _SERIAL_DATES[1]


def _other_meaning(number: float) -> str:
    if not _is_serial_date(number):
        return "If it is a time of day, write it as 08:30."
    moment = _SERIAL_ZERO + timedelta(minutes=round(number * MINUTES_A_DAY))
    return (
        f"It looks like a spreadsheet's number for the date {moment:%Y-%m-%d %H:%M}. If so, "
        "format the column as a date and time, and save the file again."
    )


def _place_window(ends: list[tuple[Given, Moment]], first_day: int) -> None:
    (first, opens), (last, closes) = ends[0], ends[-1]
    record = first.record
    for given, moment in ends:
        day = moment.day or opens.day or closes.day or first_day
        record.numbers[given.side] = moment.minutes + (day - first_day) * MINUTES_A_DAY
        if -math.inf < moment.minutes < 0:
            record.warn(f"{quoted(cell_text(given.cell))} is a negative time.", given.field)
    start, end = record.numbers[first.side], record.numbers[last.side]
    if end >= start:
        return
    undated = opens.on_clock and closes.on_clock and not closes.day
    if undated and closes.minutes < MINUTES_A_DAY and start <= end + MINUTES_A_DAY:
        record.numbers[last.side] = end = end + MINUTES_A_DAY
        span = f"{format_time(start, True)} to {format_time(end, True)}"
        findings = record.notes.warnings if end - start > 12 * 60 else record.notes.assumptions
        message = f"The window is read as running past midnight: {quoted(span)}."
        findings.append(record.table.problem(message, record.row, last.field))
    else:
        record.refuse(
            f"The window ends at {quoted(cell_text(last.cell))}, before it starts at "
            f"{quoted(cell_text(first.cell))}. Swap the two, or correct one.",
            last.field,
        )


def _check_calendar(table: Table, days: list[int], zones: set[str], notes: Notes) -> None:
    if not days:
        return
    first, last = date.fromordinal(min(days)), date.fromordinal(max(days))
    notes.assumptions.append(table.problem(f"Times are counted from the start of {first}."))
    if len(zones) > 1:
        message = "The times are in different time zones. Give them all in the depot's own."
        notes.errors.append(table.problem(message))
    if first.year < 1899 and (first.year, first.month) != (last.year, last.month):
        message = f"{first} is not a Gregorian date. Write such dates, or times such as 1d 08:30."
        notes.errors.append(table.problem(message))
    elif (last - first).days > 7:
        message = f"The dates run from {first} to {last}. Check that they belong in one plan."
        notes.warnings.append(table.problem(message))
