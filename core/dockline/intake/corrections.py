"""A planner's say in how a file is read, where Dockline would otherwise guess."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from dockline.errors import InputError, Problem
from dockline.intake.fields import FIELDS, Role, further_load
from dockline.intake.notes import quoted
from dockline.intake.values.times import DATE_ORDERS
from dockline.intake.values.units import KM_IN, SECONDS_IN, STATED_UNITS

DECIMAL_MARKS = (".", ",")
_UNITS = {"matrix": tuple(KM_IN), "durations": tuple(SECONDS_IN)}


@dataclass(frozen=True)
class Corrections:
    """None leaves the choice to Dockline."""

    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    decimal: str | None = None
    dates: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # header to field; "" is not used
    units: Mapping[str, str] = field(default_factory=dict)  # by header
    unit: str | None = None  # of a matrix
    only: Mapping[str, Any] = field(default_factory=dict)  # header to the value, or values, kept
    add_up: bool | None = None
    file: str | None = None

    def merged(self, more: Mapping[str, Any]) -> "Corrections":
        """With these keys too. A table such as `columns` keeps the entries that still hold."""
        taken = set(more.get("columns", {}).values()) - {""}
        old = replace(self, columns={h: n for h, n in self.columns.items() if n not in taken})
        tables = {k: {**getattr(old, k), **v} for k, v in more.items() if isinstance(v, Mapping)}
        return replace(old, **{**more, **tables})


def parse_corrections(given: Mapping[str, Any], role: Role, file: str) -> Corrections:
    """The corrections in a `[reading.retailers]` table of scenario.toml, or in its like."""
    targets, known = ["", *FIELDS.get(role, {})], _UNITS.get(role, STATED_UNITS)
    units = ", ".join(map(quoted, known))

    def is_field(name: Any) -> bool:
        return name in targets or (isinstance(name, str) and bool(further_load(role, name)))

    rules: dict[str, tuple[Callable[[Any], bool], str]] = {
        "file": (lambda value: isinstance(value, str), "a file's name, in quotes"),
        "encoding": (lambda value: isinstance(value, str), 'a name such as "cp1250"'),
        "sheet": (lambda value: isinstance(value, str), "a sheet's name, in quotes"),
        "header_row": (lambda value: type(value) is int and value > 0, "a row number"),
        "decimal": (lambda value: value in DECIMAL_MARKS, '"." or ","'),
    }
    if role in FIELDS:
        rules |= {
            "dates": (lambda value: value in DATE_ORDERS, '"day first" or "month first"'),
            "columns": (
                _table_of(is_field),
                f'{{"header" = "field"}}, with fields from {", ".join(map(quoted, targets))}',
            ),
            "units": (_table_of(known.__contains__), f'{{"header" = "unit"}}, of {units}'),
            "only": (_table_of(_is_choice), '{"header" = "value"}, or a list of values'),
        }
    else:
        rules["unit"] = (known.__contains__, f"one of {units}")
        rules |= dict.fromkeys(("dates", "columns"), (lambda _: True, ""))  # accepted, and idle
    if role == "retailers":
        rules["add_up"] = (lambda value: isinstance(value, bool), "true or false")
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


def _table_of(is_valid: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, dict) and all(map(is_valid, value.values()))


def _is_choice(value: Any) -> bool:
    values = value if isinstance(value, list) else [value]
    return bool(values) and all(isinstance(one, str | int | float | date) for one in values)
