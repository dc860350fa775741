"""How a column's numbers are written: its decimal mark and its unit."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dockline.intake.notes import Notes, listed, quoted
from dockline.intake.questions import Option, Question
from dockline.intake.tables.table import Table
from dockline.intake.tables.units import (
    are_of_one_measure,
    header_unit,
    load_unit,
    named_load_unit,
    units_written,
)
from dockline.intake.values import looks
from dockline.intake.values.cells import Cell, cell_text
from dockline.intake.values.column import Column
from dockline.intake.values.numbers import has_two_readings, marks_shown, readings
from dockline.intake.values.units import CURRENCIES, MEASURES


def column_of(table: Table, name: str, cells: Sequence[Cell], notes: Notes) -> Column:
    """How a field's column is written: its decimal mark and its unit."""
    field, unit = table.field(name), header_unit(table, name)
    column = Column(field, _decimal_marks(table, name, cells, notes), unit)
    if field.kind in ("duration", "time", "window") and column.time_unit != "minutes":
        message = f"Numbers are read as {column.time_unit}, as the header says."
        notes.assumptions.append(table.problem(message, name=name))
    return replace(column, load_unit=_common_unit(table, name, cells, notes))


def _common_unit(table: Table, name: str, cells: Sequence[Cell], notes: Notes) -> str:
    """What the cells are converted to, if some are written with another unit than the column's."""
    if not (units := set(units_written(cells))):
        return ""
    position = table.columns[name]
    common = load_unit(table, position)
    bare = looks.numbers_in([cell for cell in cells if not readings(cell_text(cell))[1]])
    is_open = common != named_load_unit(table, position) and any(0 < n < math.inf for n in bare)
    if units != {common} and are_of_one_measure({common, *units}) and not is_open:
        notes.assumptions.append(table.problem(f"Everything is converted to {common}.", name=name))
        return common
    if len(units) > 1:
        message = f"This column mixes units ({listed(sorted(units))}). Give it all in one."
        findings = notes.warnings if units <= CURRENCIES.keys() else notes.errors
        findings.append(table.problem(message, name=name))
    elif is_open and MEASURES[common][0] in ("weight", "volume"):
        message = (
            f"Numbers with no unit are read as {common} too. If not, put theirs in the header."
        )
        notes.warnings.append(table.problem(message, name=name))
    return ""


def _decimal_marks(table: Table, name: str, cells: Sequence[Cell], notes: Notes) -> set[str]:
    """The marks in the column; failing that, a comma if the file's other numbers all have it.

    Points elsewhere prove nothing: programs write coordinates with them in every country.
    """
    marks = marks_shown(cells)
    if table.corrections.decimal and len(marks) != 1:
        return {table.corrections.decimal}
    if marks == set(".,"):
        message = "This column has both decimal points and decimal commas. Check its numbers."
        notes.warnings.append(table.problem(message, name=name))
    doubtful = None if marks else next(filter(has_two_readings, cells), None)
    if doubtful is None or name in ("lat", "lon") or table.corrections.decimal:
        return marks
    numeric = [other for other in table.columns if table.field(other).is_numeric]
    if marks_shown(table.cell(row, other) for row in table.rows for other in numeric) != {","}:
        if name not in ("x", "y"):
            _doubt_points(table, name, cells, notes)
        return marks
    message = (
        f"{quoted(cell_text(doubtful))} is read as {readings(doubtful)[0][',']:g}, because the "
        "file's other numbers have decimal commas. If that is wrong, set the file's decimal mark."
    )
    notes.warnings.append(table.problem(message, name=name))
    return {","}


def _doubt_points(table: Table, name: str, cells: Sequence[Cell], notes: Notes) -> None:
    """Ask about `1.200` beside `850`, and about a column of such as `1.500` and `12.000`."""
    texts = list(map(cell_text, cells))
    pointed = [text for text in texts if "." in text and has_two_readings(text)]
    if not pointed:
        return
    whole = looks.numbers_in([text for text in texts if "." not in text])
    dwarfed = max(whole, default=0) >= max(100, 10 * max(looks.numbers_in(pointed)))
    if dwarfed or all(text.endswith("00") for text in pointed):
        small, large = (readings(pointed[0])[0][mark] for mark in ".,")
        message = f"{quoted(pointed[0])} is read as {small:g}. Or does the point mark thousands?"
        options = (
            Option(f"it is {number:g}", table.role, {"decimal": mark})
            for number, mark in ((small, "."), (large, ","))
        )
        notes.ask(Question(table.problem(message, name=name), tuple(options)))
