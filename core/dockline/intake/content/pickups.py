"""Pickups, which Dockline does not plan, and must not take for deliveries."""

from collections.abc import Sequence

from dockline.errors import Problem
from dockline.intake.notes import Notes, quoted
from dockline.intake.questions import Option, Question
from dockline.intake.tables.table import Row, Table
from dockline.intake.tables.unused import unused_columns
from dockline.intake.values import looks
from dockline.intake.values.cells import cell_text, label
from dockline.intake.words import senses_of

_AMOUNT = {"pickup", "demand", "load", "quantity", "count", "total", "filler"}
_AMOUNT |= {"weight", "volume", "kg", "m3", "pallets", "boxes", "pieces"}
_KINDS = {"pickup", "delivery", "filler", "order"}


def refuse_pickups(table: Table, rows: Sequence[Row], notes: Notes) -> None:
    kinds = [table.columns[name] for name in ("type", "id") if name in table.columns]
    for position in unused_columns(table) + kinds:
        header, senses = table.headers[position], senses_of(table.headers[position])
        if position in table.dismissed or "vehicle" in senses:
            continue
        if "pickup" in senses and senses <= _AMOUNT:
            found = [row for row in rows if _is_something(row, position)]
            option = Option("plan the deliveries alone", table.role, {"columns": {header: ""}})
        else:
            values = dict.fromkeys(map(label, table.filled(position)))
            pickups = {v for v in values if len(values) < 20 and _says_pickup(v)}
            found = [row for row in rows if pickups and label(row.at(position)) in pickups]
            kept = [value for value in values if value not in pickups]
            correction = {"only": {header: kept}} if kept else {"columns": {header: ""}}
            option = Option(
                "leave the pickups out" if kept else "plan them as deliveries",
                table.role,
                correction,
            )
        for row in found:
            value = quoted(cell_text(row.at(position)))
            message = f"{value} is a pickup, which Dockline does not plan. Remove it."
            if row is found[0]:
                problem = Problem(f"{message} Or go on without?", table.file, row.number, header)
                notes.ask(Question(problem, (option,), blocking=True))
            else:
                notes.errors.append(Problem(message, table.file, row.number, header))


def _is_something(row: Row, position: int) -> bool:
    cell = row.at(position)
    return cell != "" and bool(looks.flag_in(cell) or any(looks.numbers_in([cell])))


def _says_pickup(text: str) -> bool:
    return len(text) < 25 and "pickup" in senses_of(text) and senses_of(text) <= _KINDS
