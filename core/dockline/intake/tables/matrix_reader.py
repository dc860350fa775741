"""Reading a matrix a row at a time: it may have 25 million cells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockline.errors import InputError, Problem
from dockline.intake.corrections import Corrections
from dockline.intake.fields import Field, Role
from dockline.intake.files.source import Opened
from dockline.intake.headers import key_of, split_unit
from dockline.intake.limits import MAX_MATRIX_ROWS, too_many_rows
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.layout import note_encoding
from dockline.intake.tables.matrix_table import MatrixTable
from dockline.intake.values.cells import BadValue, label, to_cell
from dockline.intake.values.column import Column, complaint
from dockline.intake.values.numbers import marks_shown, readings
from dockline.intake.words import senses_of

_FIELDS = {
    "matrix": Field("distance", "number", "Distance"),
    "durations": Field("minutes", "duration", "Minutes"),
}
_MOST_ERRORS = 200
_SAMPLE_CELLS = 3_000  # from which the decimal mark is settled

Line = tuple[int, Sequence[Any]]


def read_matrix(opened: Opened, role: Role, corrections: Corrections) -> MatrixTable:
    file, notes = opened.name, Notes()
    note_encoding(file, opened.encoding, notes)
    (header_row, headers), lines = _find_header(opened, corrections)
    if len(headers) > MAX_MATRIX_ROWS:
        raise too_many_rows(file)
    sample = list(islice(lines, 4 + _SAMPLE_CELLS // len(headers)))
    _refuse_a_list_of_legs(headers, sample, file, header_row)
    corner = _id_column(headers, sample)
    places = _number_columns(headers, sample, corner, file, notes)
    ids = [label(to_cell(headers[place])) for place in places]
    cells = [to_cell(value) for _, values in sample for value in values[corner + 1 :]]
    shown = marks_shown(cells[:: 1 + len(cells) // _SAMPLE_CELLS])
    unit = split_unit("".join(map(str, headers[corner : corner + 1])))[1]
    unit = "" if corrections.unit else unit
    column = Column(_FIELDS[role], {corrections.decimal} if corrections.decimal else shown, unit)
    reader = _RowReader(file, len(headers), ids, places, column, notes)

    destinations: dict[str, int] = {}
    for name in ids:
        _enter(name, destinations, Problem("", file, header_row), notes)
    origins: dict[str, int] = {}
    numbers = np.empty((MAX_MATRIX_ROWS, len(ids)))  # memory is taken only as rows are filled
    for count, (row, values) in enumerate(chain(sample, lines)):
        if count == MAX_MATRIX_ROWS:
            raise too_many_rows(file)
        origin = label(to_cell(values[corner])) if corner < len(values) else ""
        if _enter(origin, origins, Problem("", file, row, "from"), notes):
            numbers[origins[origin]] = reader.read(row, origin, values)
        if len(notes.errors) > _MOST_ERRORS:
            stopped = Problem("There are too many problems to read on. Fix these first.", file, row)
            raise InputError(*notes.errors[:_MOST_ERRORS], stopped)
    return MatrixTable(
        file, numbers[: len(origins)], origins, destinations, notes, unit=corrections.unit
    )


def _refuse_a_list_of_legs(
    headers: Sequence[Any], sample: Sequence[Line], file: str, row: int
) -> None:
    """Its headers are such as `from`, `to` and `km`, and it has more rows than columns."""
    said = senses_of(" ".join(map(str, headers[:8])))
    is_long = len(sample) > len(headers)
    if is_long and said & {"end", "place"} and said & {"distance", "km", "time"}:
        message = (
            "This lists one leg a row. Give a row for each origin and a column for each "
            "destination, as a pivot table does. Or remove the file, to plan from positions."
        )
        raise InputError(Problem(message, file, row))


@dataclass
class _RowReader:
    file: str
    width: int
    ids: list[str]
    places: list[int]  # where each id's cell is in a row
    column: Column
    notes: Notes

    def read(self, row: int, origin: str, values: Sequence[Any]) -> NDArray[np.float64]:
        if _filled(values[self.width :]):
            message = "This row has more cells than there are ids above. Remove the extra ones."
            self.notes.errors.append(Problem(message, self.file, row))
        if len(values) < self.width:
            values = [*values, *[""] * (self.width - len(values))]
        cells = list(map(values.__getitem__, self.places))
        numbers = self._plain_numbers(cells)
        if numbers is not None:
            return numbers
        pairs = zip(self.ids, cells, strict=True)
        return np.array([self._number(row, origin, name, value) for name, value in pairs])

    def _plain_numbers(self, cells: list[Any]) -> NDArray[np.float64] | None:
        """The whole row at once, if no cell of it needs a closer look."""
        marks, kinds = self.column.marks, set(map(type, cells))
        if self.column.time_unit != "minutes" or not (kinds == {str} or kinds <= {int, float}):
            return None
        if kinds == {str}:
            text = "".join(cells)
            if "_" in text or ("," in marks and ("." in text or "." in marks)):
                return None  # Python would read 1_0 as 10, and 1.500 as one and a half
            if "," in marks:
                cells = [cell.replace(",", ".") for cell in cells]
        with suppress(ValueError, OverflowError):
            numbers = np.fromiter(map(float, cells), np.float64, len(cells))
            if numbers.min() >= 0 and numbers.max() <= self.column.field.highest:
                return numbers
        return None

    def _number(self, row: int, origin: str, destination: str, value: object) -> float:
        cell = to_cell(value)
        if origin == destination and cell in ("", "-"):
            return 0.0
        try:
            if cell != "":
                return self.column.number(cell)
            message = (
                f"The cell from {quoted(origin)} to {quoted(destination)} is missing. Fill it in."
            )
        except BadValue as error:
            message = complaint(cell, error)
        self.notes.errors.append(Problem(message, self.file, row, destination[:100]))
        return 0.0


def _filled(values: Sequence[Any]) -> list[int]:
    return [place for place, value in enumerate(values) if to_cell(value) != ""]


def _id_column(headers: Sequence[Any], sample: list[Line]) -> int:
    """The column headed `from`, else the first that has cells."""
    first = min((_filled(values)[0] for _, values in sample), default=0)
    named = [place for place, header in enumerate(headers) if str(header).strip().lower() == "from"]
    return named[0] if named and to_cell(headers[min(first, named[0])]) != "" else first


def _number_columns(
    headers: Sequence[Any], sample: list[Line], corner: int, file: str, notes: Notes
) -> list[int]:
    """The other columns that have a header, less any of names or remarks."""
    places = []
    for place in _filled(headers):
        cells = (to_cell(values[place]) for _, values in sample if place < len(values))
        if place == corner:
            continue
        if any(not isinstance(cell, str) or readings(cell)[0] for cell in cells):
            places.append(place)
        else:
            message = "This column has no numbers, and was not used."
            notes.warnings.append(Problem(message, file, None, str(headers[place])[:100], True))
    return places


def _find_header(opened: Opened, corrections: Corrections) -> tuple[Line, Iterator[Line]]:
    """The row that starts with `from`, else the first too full for a title; then the others."""
    lines = (line for line in opened.rows if any(to_cell(value) != "" for value in line[1]))
    top = list(islice(lines, 10))
    filled = [_filled(values[: MAX_MATRIX_ROWS + 1]) for _, values in top]
    firsts = [
        key_of(str(line[1][cells[0]])) if cells else ""
        for line, cells in zip(top, filled, strict=True)
    ]
    if corrections.header_row:
        fitting = [row == corrections.header_row for row, _ in top]
    elif "from" in firsts:
        fitting = [first == "from" for first in firsts]
    else:
        fitting = [len(cells) >= max(2, max(map(len, filled)) - 1) for cells in filled]
    if True not in fitting:
        message = 'There is no header row. Start with "from", then the ids, the depot\'s included.'
        raise InputError(Problem(message, opened.name))
    place = fitting.index(True)
    return top[place], chain(top[place + 1 :], lines)


def _enter(name: str, places: dict[str, int], where: Problem, notes: Notes) -> bool:
    """Give a new id the next place, or note why it cannot have one."""
    if name and name not in places:
        places[name] = len(places)
        return True
    message = (
        f"The id {quoted(name)} is repeated. Keep one." if name else "The id is blank. Give it."
    )
    notes.errors.append(Problem(message, where.file, where.row, where.column))
    return False
