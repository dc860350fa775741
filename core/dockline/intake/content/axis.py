"""Windows, shifts, release times and the production start, brought onto one time axis."""

from collections.abc import Sequence
from datetime import date

from dockline.intake.content.moments import Read, read_moments
from dockline.intake.content.settings import Settings
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.records import Record
from dockline.intake.tables.table import Table
from dockline.intake.values.cells import cell_text
from dockline.intake.values.times import Moment, has_days
from dockline.model.text import MINUTES_A_DAY, format_time


def place_times(
    tables: Sequence[Sequence[Record]],
    depot: Record | None,
    start: Moment | None,
    settings: Settings,
    notes: Notes,
) -> tuple[float, bool]:
    """Give the records of each table their times, in minutes from the first day's midnight.

    Returns the production start on that axis, and whether any time is on the clock.
    """
    clock_start = bool(start and start.on_clock)
    read = [pair for records in tables for pair in read_moments(records, clock_start, notes)]
    on_clock = any(moment.on_clock for _, moment in read)
    if depot:
        hours = read_moments([depot], clock_start, Notes())
        opens = next((m for given, m in hours if given.side == "window_start"), None)
        if start is None and opens and opens.minutes > 0:
            start = opens
            message = "With no production_start, production starts when the depot opens."
            notes.assumptions.append(depot.table.problem(message, depot.row))
        read += hours
    if on_clock and start is None:
        message = (
            "Times are on the clock, but there is no production_start, so production starts "
            'at midnight. Set it to a time such as "05:00".'
        )
        notes.warnings.append(settings.problem(message, "production_start"))
    elif start is None:
        notes.assumptions.append(settings.problem("Production starts at 0.", "production_start"))
    start = start or Moment(0.0)
    days = [moment.day for moment in (start, *(m for _, m in read)) if moment.day]
    first_day = min(days, default=0)
    if days and read:
        _check_calendar(read[0][0].record.table, days, {m.zone for _, m in read if m.day}, notes)
    begins = start.minutes + ((start.day or first_day) - first_day) * MINUTES_A_DAY
    spans: dict[tuple[int, str], list[Read]] = {}
    for given, moment in sorted(read, key=lambda pair: pair[0].side.endswith("_end")):
        span = given.side.partition("_")[0]
        spans.setdefault((id(given.record), span), []).append((given, moment))
    for (_, span), ends in spans.items():
        _place_span(span, ends, first_day)
        _carry_the_day(ends, begins, is_download="format" in settings.cells)
    return begins, on_clock or start.on_clock


def _place_span(span: str, ends: list[Read], first_day: int) -> None:
    (first, opens), (last, closes) = ends[0], ends[-1]
    record = first.record
    for given, moment in ends:
        day = moment.day or opens.day or closes.day or first_day
        record.numbers[given.side] = moment.minutes + (day - first_day) * MINUTES_A_DAY
        if float("-inf") < moment.minutes < 0:
            record.warn(f"{quoted(cell_text(given.cell))} is a negative time.", given.field)
    start, end = record.numbers[first.side], record.numbers[last.side]
    if end >= start:
        return
    undated = opens.on_clock and closes.on_clock and not closes.day
    if undated and closes.minutes < MINUTES_A_DAY and start <= end + MINUTES_A_DAY:
        record.numbers[last.side] = end = end + MINUTES_A_DAY
        findings = record.notes.warnings if end - start > 12 * 60 else record.notes.assumptions
        message = f"The {span} is read as running past midnight: {_between(start, end)}."
        findings.append(record.table.problem(message, record.row, last.field))
    else:
        record.refuse(
            f"The {span} ends at {quoted(cell_text(last.cell))}, before it starts at "
            f"{quoted(cell_text(first.cell))}. Swap the two, or correct one.",
            last.field,
        )


def _carry_the_day(ends: list[Read], begins: float, *, is_download: bool) -> None:
    """In `00:30` to `1d 02:00`, a start that is past when production begins is on the end's day."""
    (first, opens), (last, closes) = ends[0], ends[-1]
    if not opens.on_clock or opens.day or has_days(first.cell) or not has_days(last.cell):
        return
    later = opens.minutes + closes.minutes // MINUTES_A_DAY * MINUTES_A_DAY
    if opens.minutes < begins and opens.minutes < later <= closes.minutes:
        if is_download:
            first.record.warn(f"If this is on the next day, write 1d {first.cell}.", first.field)
        else:
            first.record.numbers[first.side] = later
            message = f"This is read as {_between(later, closes.minutes)}. If not, start with 0d."
            first.record.notes.assumptions.append(
                first.record.table.problem(message, first.record.row, first.field)
            )


def _between(start: float, end: float) -> str:
    return quoted(f"{format_time(start, True)} to {format_time(end, True)}")


def _check_calendar(table: Table, days: list[int], zones: set[str], notes: Notes) -> None:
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
