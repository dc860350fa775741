"""A planner's say in how a file is read, where Dockline would otherwise guess."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from dockline.errors import InputError, Problem
from dockline.intake.notes import quoted
from dockline.intake.tables.fields import FIELDS, Role

DECIMAL_MARKS = (".", ",")
DATE_ORDERS = ("day first", "month first")


@dataclass(frozen=True)
class Corrections:
    """None leaves the choice to Dockline."""

    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    decimal: str | None = None
    dates: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # header to field; "" is not used


def parse_corrections(given: Mapping[str, Any], role: Role, file: str) -> Corrections:
    """The corrections in a `[reading.retailers]` table of scenario.toml, or in its like."""
    targets = ["", *FIELDS.get(role, {})]
    rules: dict[str, tuple[Callable[[Any], bool], str]] = {
        "encoding": (lambda value: isinstance(value, str), 'a name such as "cp1250"'),
        "sheet": (lambda value: isinstance(value, str), "a sheet's name, in quotes"),
        "header_row": (lambda value: type(value) is int and value > 0, "a row number"),
        "decimal": (lambda value: value in DECIMAL_MARKS, '"." or ","'),
        "dates": (lambda value: value in DATE_ORDERS, '"day first" or "month first"'),
        "columns": (
            lambda value: isinstance(value, dict) and all(v in targets for v in value.values()),
            f'{{"header" = "field"}}, with fields from {", ".join(map(quoted, targets))}',
        ),
    }
    problems = []
    for key, value in given.items():
        if key not in rules:
            message = f"{quoted(key)} is an unknown key. Use one of {', '.join(rules)}."
        elif not rules[key][0](value):
            message = f"{quoted(str(value))} cannot be used. Write {rules[key][1]}."
        else:
            continue
        problems.append(Problem(message, file, column=f"reading.{role}.{key}"))
    if problems:
        raise InputError(*problems)
    return Corrections(**given)
