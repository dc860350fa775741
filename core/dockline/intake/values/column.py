"""Reading a cell as a field's value, in the light of the rest of its column."""

import math
import re
from collections.abc import Set
from dataclasses import dataclass

from dockline.errors import InputError
from dockline.intake.fields import SETTINGS, Field
from dockline.intake.notes import quoted
from dockline.intake.values import times
from dockline.intake.values.cells import NO_RESULT, BadValue, Cell, cell_text, plain
from dockline.intake.values.looks import flag_in
from dockline.intake.values.numbers import parse_number, readings, sexagesimal
from dockline.intake.values.times import Moment
from dockline.intake.values.units import HHMM, MEASURES, SECONDS_IN, TIME_OF_DAY, TIME_UNITS, UNITS
from dockline.model.text import MINUTES_A_DAY, format_number


@dataclass(frozen=True)
class Column:
    """A field, with what its column has shown about how it is written."""

    field: Field
    marks: Set[str] = frozenset()  # the decimal marks in use
    unit: str = ""  # from the header
    date_order: str | None = None
    on_clock: bool = False  # some of its times are clock times
    load_unit: str = ""  # what its cells are converted to, if some name another

    def number(self, cell: Cell) -> float:
        if self.field.kind == "flag":
            return _flag(cell)
        if self.field.name.endswith(("lat", "lon")) and (degrees := sexagesimal(cell)) is not None:
            return self._checked(degrees)
        if self.field.kind == "duration":
            return self._checked(self._duration(cell))
        if isinstance(cell, str) and readings(cell)[1] in TIME_UNITS:
            raise BadValue("is not a plain number. Write one, such as 12.5.")
        number = self._checked(parse_number(cell, self.marks, self.field.highest))
        if self.load_unit:
            own = UNITS.get(readings(cell_text(cell))[1], self.load_unit)
            return round(number * MEASURES[own][1] / MEASURES[self.load_unit][1], 9)
        return number

    def moment(self, cell: Cell) -> Moment:
        if isinstance(cell, str) and (moment := times.parse_moment(cell, self.date_order)):
            self._checked(moment.minutes)
            if self.unit == TIME_OF_DAY:
                return Moment(moment.minutes % MINUTES_A_DAY, True)
            return moment
        if self._is_colonless(cell):
            return Moment(_colonless(cell_text(cell)), True)
        if isinstance(cell, float) and self.on_clock and 0 < cell < 3:
            # A time cell that has lost its format holds a share of a day.
            return Moment(round(cell * MINUTES_A_DAY * 60) / 60, True)
        if isinstance(cell, str) and not readings(cell)[0]:
            if times.is_several_windows(cell):
                raise BadValue(times.SEVERAL_WINDOWS)
            raise BadValue("is not a time. Write a clock time such as 08:30, or minutes.")
        if isinstance(cell, str) and re.fullmatch(r"0\d[0-5]\d", digits := plain(cell)):
            raise BadValue(
                f"has two readings. Write {digits[:2]}:{digits[2:]} for the clock time, "
                f"or {int(digits)} for minutes."
            )
        return Moment(self._checked(self._minutes(cell)))

    def _duration(self, cell: Cell) -> float:
        if isinstance(cell, str) and not readings(cell)[0]:
            minutes = times.span_minutes(cell)
            if minutes is None:
                raise BadValue("is not a number of minutes. Write one such as 15, or 0:15.")
            return (
                minutes / 60 if self.unit in ("mm:ss", "m:ss") and cell.count(":") == 1 else minutes
            )
        if self._is_colonless(cell):
            return _colonless(cell_text(cell).zfill(4))  # a stay of 15 is 0:15, not 15:00
        return self._minutes(cell)

    def _is_colonless(self, cell: Cell) -> bool:
        return self.unit == HHMM and bool(re.fullmatch(r"[\d.,]+", cell_text(cell)))

    def _minutes(self, cell: Cell) -> float:
        """A number in its own unit of time, else in the header's, else in minutes."""
        value = parse_number(cell, self.marks)
        own = readings(cell)[1] if isinstance(cell, str) else ""
        if own and own not in TIME_UNITS:
            raise BadValue("is not in a unit of time. Write a number of minutes.")
        unit = TIME_UNITS[own] if own else self.time_unit
        return value if unit == "minutes" else value * SECONDS_IN[unit] / 60

    @property
    def time_unit(self) -> str:
        """The header's unit of time: seconds for `(s)`, and for `(sec/unit)`."""
        return TIME_UNITS.get(re.split(r"[/ .]", self.unit.removeprefix("in "))[0], "minutes")

    def _checked(self, value: float) -> float:
        field = self.field
        if value == field.infinity:
            return value
        if math.isinf(value):
            raise BadValue("is infinite, which cannot be planned. Write a finite number.")
        if value < 0 <= field.lowest:
            least = "more than 0" if field.lowest else "0 or more"
            raise BadValue(f"is negative. Write {least}.")
        if not field.lowest <= value <= field.highest:
            lowest, highest = (format_number(end, 3) for end in (field.lowest, field.highest))
            hint = " Check that lat and lon are not swapped." if field.name == "lat" else ""
            raise BadValue(f"is out of range. Write a number from {lowest} to {highest}.{hint}")
        if field.kind == "count" and value % 1:
            raise BadValue("is not a whole number. Write one, such as 3.")
        return value


def _colonless(text: str) -> float:
    if (minutes := times.colonless_minutes(plain(text))) is None:
        raise BadValue("is not hours and minutes. Write a time such as 0830 or 08:30.")
    return float(minutes)


def _flag(cell: Cell) -> float:
    if (flag := flag_in(cell)) is None:
        raise BadValue("is neither yes nor no. Write one of the two.")
    return float(flag)


def complaint(cell: Cell, error: BadValue) -> str:
    remedy = " Or open the workbook in a spreadsheet program, and save it." * (cell == NO_RESULT)
    return f"{quoted(cell_text(cell))} {error}{remedy}"


def parse_time(text: str) -> float:
    """Minutes from `510`, `08:30`, `8:30 AM` or `1d 02:00`."""
    try:
        moment = Column(SETTINGS["production_start"]).moment(text)
        if moment.day:
            raise BadValue("has a date. Write the time alone, such as 08:30.")
    except BadValue as error:
        raise InputError(complaint(text, error)) from None
    return moment.minutes
