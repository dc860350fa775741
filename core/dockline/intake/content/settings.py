"""The settings: from scenario.toml, a sheet of keys and values, a form or keyword arguments."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeGuard, get_args

from dockline.errors import InputError, Problem
from dockline.intake.corrections import Corrections, parse_corrections
from dockline.intake.fields import SETTINGS, Role
from dockline.intake.files.encoding import Encoding, find_encoding
from dockline.intake.files.file import File
from dockline.intake.files.source import Opened
from dockline.intake.headers import key_of
from dockline.intake.limits import MAX_TABLE_BYTES, check_size
from dockline.intake.notes import Notes, nearest, quoted
from dockline.intake.tables.layout import note_encoding
from dockline.intake.tables.opening import filled_rows
from dockline.intake.values.cells import BadValue, Cell, cell_text, label, protect, to_cell
from dockline.intake.values.column import Column, complaint
from dockline.intake.values.times import Moment

FORMAT = 2  # format 1 has none of a depot's rules, and no types of named vehicles

_FIRST_EQUALS = re.compile(r"^(\w+)\s*=\s*")  # pasted text may have no-break spaces round it
_DEFAULTS = ("early_penalty", "late_penalty", "speed")  # those that are worth telling of


@dataclass(frozen=True)
class Settings:
    """The settings as they were given. A key of the depot is written `depot.x`."""

    cells: Mapping[str, Cell] = field(default_factory=dict)
    file: str = "scenario.toml"
    rows: Mapping[str, int] = field(default_factory=dict)
    corrections: Mapping[Role, Corrections] = field(default_factory=dict)
    encoding: Encoding | None = None

    def text(self, key: str) -> str:
        return label(self.cells.get(key, ""))

    def problem(self, message: str, key: str) -> Problem:
        return Problem(message, self.file, self.rows.get(key), key[:100])


def settings_of_toml(file: File, encoding: str | None = None) -> Settings:
    check_size(file.name, file.size, MAX_TABLE_BYTES // 20, "for the settings")
    found = find_encoding(file.data, file.name, encoding)
    lines = re.split(r"\r\n|\r|\n", file.data.decode(found.name).lstrip("\ufeff"))
    try:
        given = tomllib.loads("\n".join(_FIRST_EQUALS.sub(r"\1 = ", line) for line in lines))
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        row = int(line[1]) if line else None
        message = (
            f"{quoted(lines[row - 1].strip()) if row else 'This'} is not valid TOML ({error}). "
            'Write key = value, with a decimal point, and with text and times in quotes: "05:00".'
        )
        raise InputError(Problem(message, file.name, row)) from None
    cells = flat_cells({key: value for key, value in given.items() if key != "reading"})
    _check_format(cells, file.name)
    starts = {line.partition("=")[0].strip(" \t[]"): n for n, line in enumerate(lines, 1)}
    rows = {key: row for key in cells if (row := starts.get(key.rpartition(".")[2]))}
    return Settings(
        cells, file.name, rows, _corrections(given.get("reading", {}), file.name), found
    )


def settings_of_sheet(opened: Opened) -> Settings:
    """A row for each setting: its key, then its value."""
    keys = {key_of(key): key for key in SETTINGS}
    cells: dict[str, Cell] = {}
    rows: dict[str, int] = {}
    for row in filled_rows(opened):
        written, value, *_ = [*(cell for cell in row.cells if cell != ""), ""]
        key = keys.get(key_of(cell_text(written)), cell_text(written))
        if key in cells:
            message = f"This is repeated from row {rows[key]}. Keep one."
            raise InputError(Problem(message, opened.name, row.number, key))
        if value != "" and (cells or key in SETTINGS or key_of(cell_text(value)) != "value"):
            cells[key], rows[key] = value, row.number
    _check_format(cells, opened.name)
    return Settings(cells, opened.name, rows, encoding=opened.encoding)


def flat_cells(given: Mapping[str, Any]) -> dict[str, Cell]:
    """Keys and values as cells. Quoted text is exact, so it is protected from trimming."""
    depot = given.get("depot")
    flat = {key: value for key, value in given.items() if key != "depot" or not _is_table(depot)}
    flat |= {f"depot.{key}": value for key, value in depot.items()} if _is_table(depot) else {}
    exact = {key for key in ("name", "depot.id") if isinstance(flat.get(key), str)}
    return {key: protect(value) if key in exact else to_cell(value) for key, value in flat.items()}


def read_settings(settings: Settings, notes: Notes) -> tuple[dict[str, float], Moment | None]:
    """The numbers that are given, by key, and the production start if it is."""
    note_encoding(settings.file, settings.encoding, notes)
    numbers, start = {}, None
    for key, cell in settings.cells.items():
        try:
            if key not in SETTINGS:
                notes.errors.append(settings.problem(_unknown(key), key))
            elif cell != "" and SETTINGS[key].kind == "time":
                start = Column(SETTINGS[key]).moment(cell)
            elif cell != "" and SETTINGS[key].kind != "text":
                numbers[key] = Column(SETTINGS[key]).number(cell)
        except BadValue as error:
            notes.errors.append(settings.problem(complaint(cell, error), key))
    unset = [f"{key} = {SETTINGS[key].blank}" for key in _DEFAULTS if not settings.text(key)]
    if unset:
        notes.assumptions.append(Problem(f"Defaults are used: {', '.join(unset)}.", settings.file))
    return numbers, start


def _is_table(value: object) -> TypeGuard[Mapping[str, Any]]:
    return isinstance(value, Mapping)


def _unknown(key: str) -> str:
    if key == "depot":
        return "The depot is a table of its own. Give it x and y, or lat and lon."
    if key.removeprefix("depot.") in SETTINGS and key != "depot.name":
        return f"{quoted(key)} is an unknown key. Move it above the [depot] line."
    near = nearest(key, SETTINGS)
    remedy = f"Did you mean {near}?" if near else f"The keys are {', '.join(SETTINGS)}."
    return f"{quoted(key)} is an unknown key. {remedy}"


def _check_format(cells: Mapping[str, Cell], file: str) -> None:
    """Refuse a newer format before anything else, since its other keys may be new too."""
    given = cell_text(cells.get("format", ""))
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", given) and float(given) > FORMAT:
        message = (
            f"This scenario has format {given}, which is newer than this Dockline reads "
            f"(format {FORMAT}). Upgrade Dockline."
        )
        raise InputError(Problem(message, file, column="format"))


def _corrections(reading: object, file: str) -> dict[Role, Corrections]:
    roles = [role for role in get_args(Role) if role != "scenario"]
    if not _is_table(reading) or not all(r in roles and _is_table(t) for r, t in reading.items()):
        tables = ", ".join(f"[reading.{role}]" for role in roles)
        raise InputError(Problem(f"Put corrections under one of {tables}.", file, None, "reading"))
    return {role: parse_corrections(reading[role], role, file) for role in roles if role in reading}
