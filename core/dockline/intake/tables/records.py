"""A table's rows as values by field, with a problem noted for each cell that cannot be read."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from dockline.intake.fields import FIELDS, further_load
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.notation import column_of
from dockline.intake.tables.table import Row, Table
from dockline.intake.tables.units import rate_scale
from dockline.intake.values.cells import (
    SPREADSHEET_ERRORS,
    BadValue,
    Cell,
    cell_text,
    is_total,
    items_of,
    label,
)
from dockline.intake.values.column import complaint
from dockline.intake.values.numbers import readings
from dockline.model.records import Amounts


@dataclass
class Record:
    """What a row says. A blank or faulty cell has no entry."""

    table: Table
    row: Row
    notes: Notes
    numbers: dict[str, float] = field(default_factory=dict)
    readable: bool = True  # every cell could be read
    sound: bool = True  # and nothing else is wrong with the row
    added: list["Record"] = field(default_factory=list)  # further lines, added up into this one

    def cell(self, name: str) -> Cell:
        return self.table.cell(self.row, name)

    def text(self, name: str) -> str:
        return label(self.cell(name)) if name in self.table.columns else ""

    def values(self) -> dict[str, Any]:
        """The model's fields that the row fills."""
        values: dict[str, Any] = {}
        for name, declared in FIELDS[self.table.role].items():
            if declared.plain and name in self.numbers:
                values[name] = declared.to_model(self.numbers[name])
            elif declared.plain and name in self.table.texts and (cell := self.cell(name)) != "":
                values[name] = items_of(cell) if declared.kind == "list" else label(cell)
        if self.added:  # every line has its say
            lines = [self, *self.added]
            values["needs"] = tuple(
                dict.fromkeys(n for r in lines for n in items_of(r.cell("needs")))
            )
            for name in ("phone", "notes"):
                values[name] = "; ".join(dict.fromkeys(filter(None, (r.text(name) for r in lines))))
        return values

    def loads(self) -> Amounts:
        """The further loads, or the capacities for them."""
        named = ((further_load(self.table.role, name), v) for name, v in self.numbers.items())
        return tuple((load, amount) for load, amount in named if load)

    def refuse(self, message: str, name: str | None = None) -> None:
        self.sound = False
        self.notes.errors.append(self.table.problem(message, self.row, name))

    def warn(self, message: str, name: str | None = None) -> None:
        self.notes.warnings.append(self.table.problem(message, self.row, name))

    def require(self, name: str, remedy: str) -> None:
        """Refuse a blank. A missing column is reported once, elsewhere, and not for each row."""
        if name not in self.table.columns:
            self.sound = False
        elif self.cell(name) == "" and name not in self.numbers:
            self.refuse(f"This is blank. {remedy}", name)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except BadValue as error:
            self.readable = False
            self.refuse(complaint(self.cell(name), error), name)


def read_records(
    table: Table, rows: Sequence[Row], notes: Notes, without: Sequence[str] = ()
) -> list[Record]:
    """The rows, with the numbers of every field but the times."""
    records = [Record(table, row, notes) for row in rows]
    for name in table.columns:
        if name in without or table.field(name).kind not in ("number", "count", "duration", "flag"):
            continue
        filled = [record for record in records if record.cell(name) != ""]
        column = column_of(table, name, [record.cell(name) for record in filled], notes)
        scale = _scale(table, name, notes)
        for record in filled:
            with record.reading(name):
                number = column.number(record.cell(name))
                record.numbers[name] = number if scale == 1 else _tidy(number * scale)
    for name in table.addends:
        _add_columns(table, records, name, notes)
    for name in table.texts:
        for record in (r for r in records if r.cell(name) in SPREADSHEET_ERRORS):
            if table.field(name).kind == "list":
                record.refuse(complaint(record.cell(name), BadValue("is no name.")), name)
            else:
                record.warn(f"{quoted(record.text(name))} looks like a formula's error.", name)
    return records


def _add_columns(table: Table, records: Sequence[Record], name: str, notes: Notes) -> None:
    """Each addend is read as if it alone were the field, so that its errors cite it."""
    for position in table.addends[name]:
        others = dict.fromkeys(range(len(table.headers)), "")
        alone = replace(table, settled=others | {position: name}, addends={})
        parts = read_records(alone, [record.row for record in records], notes)
        for record, part in zip(records, parts, strict=True):
            record.readable &= part.readable
            record.sound &= part.sound
            if name in part.numbers:
                record.numbers[name] = _tidy(record.numbers.get(name, 0) + part.numbers[name])


def _tidy(number: float) -> float:
    return float(f"{number:.12g}")


def _scale(table: Table, name: str, notes: Notes) -> float:
    scale, unit = rate_scale(table, name)
    if scale != 1:
        message = f"This is read as a cost for each of its {unit}, as the header says."
        notes.assumptions.append(table.problem(message, name=name))
    return scale * table.scales.get(name, 1)


def says_total(table: Table, row: Row) -> bool:
    """Whether the row's first cell, or its id or name, is a word such as Total."""
    first = next((cell for cell in row.cells if cell != ""), "")
    return any(map(is_total, [first, table.cell(row, "id"), table.cell(row, "name")]))


def is_sum_of_others(table: Table, row: Row, rows: Sequence[Row], name: str) -> bool:
    """Whether the row's number in this field is what the other `rows` add up to."""
    for mark in ".,":
        amounts = {r: readings(cell_text(table.cell(r, name)))[0].get(mark, 0) for r in rows}
        own = amounts.pop(row)
        if own and len(amounts) > 1 and math.isclose(own, sum(amounts.values()), rel_tol=1e-4):
            return True
    return False


def leave_out_total(table: Table, row: Row, notes: Notes) -> None:
    left_out = table.problem("This is a totals row, and is left out.", row)
    notes.warnings.append(replace(left_out, harmless=True))
