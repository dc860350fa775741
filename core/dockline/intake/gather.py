"""From a heap of files to a draft."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from dockline.errors import InputError, Problem
from dockline.intake.content.settings import Settings, settings_of_sheet, settings_of_toml
from dockline.intake.corrections import Corrections
from dockline.intake.draft import Draft
from dockline.intake.fields import FIELDS, ROLE_NAMES, Role
from dockline.intake.files.exports import is_export
from dockline.intake.files.file import TABLE_SUFFIXES, File
from dockline.intake.files.source import Source
from dockline.intake.files.vrplib_text import is_instance
from dockline.intake.finding import find_parts
from dockline.intake.instances import read_instance
from dockline.intake.notes import Notes, listed, quoted
from dockline.intake.tables.matrix_reader import read_matrix
from dockline.intake.tables.opening import open_table
from dockline.intake.tables.table import Table

Opener = Callable[[Source, Role, Corrections], Table]


def gather(
    files: Sequence[File],
    *,
    encoding: str | None = None,
    role: Role | None = None,
    opener: Opener = open_table,
) -> Draft:
    """Open every table among the files. `role` is what a lone file is known to hold."""
    if len(files) == 1 and is_instance(files[0]):
        return replace(read_instance(files[0]), paths=_paths(files))
    notes = Notes()
    opened: dict[str, Any] = {}
    if toml := _settings_file(files, notes):
        with notes.collecting():
            opened["scenario"] = settings_of_toml(toml, encoding)
    chosen = opened.get("scenario", Settings()).corrections
    sources = _sources(files, notes)
    stated = (
        {role: sources[0]} if role and len(files) == 1 and sources else _stated(chosen, sources)
    )
    parts = find_parts(sources, stated, notes)
    if toml:
        parts.pop("scenario", None)
    for name, part in parts.items():
        given = chosen.get(name, Corrections())
        given = replace(given, encoding=given.encoding or encoding, sheet=given.sheet or part.sheet)
        with notes.collecting():
            if name in FIELDS:
                opened[name] = opener(part.source, name, given)
            elif name == "scenario":
                opened[name] = settings_of_sheet(part.source.open(name, given))
            else:
                opened[name] = read_matrix(part.source.open(name, given), name, given)
    for name, given in chosen.items():
        if idle := _idle_corrections(name, given, opened.get(name), name in parts):
            notes.warnings.append(opened["scenario"].problem(idle, f"reading.{name}"))
    failed = frozenset({*parts, *["scenario"] * bool(toml)} - opened.keys())
    paths = _paths([*filter(None, [toml]), *(part.source.file for part in parts.values())])
    settings = opened.pop("scenario", None)
    return Draft(settings=settings, notes=notes, failed=failed, paths=paths, **opened)


def _idle_corrections(role: Role, given: Corrections, table: object, is_found: bool) -> str | None:
    """Why some have no effect. A column that is to be ignored may well be absent."""
    if not is_found:
        return f"There is no {role} table, so these corrections were not used."
    if isinstance(table, Table):
        headers = [*given.units, *(header for header, name in given.columns.items() if name)]
        if absent := [quoted(h) for h in dict.fromkeys(headers) if table.position_of(h) is None]:
            return f"{table.file} has no column {listed(absent)}. Write the header as it is there."
    return None


def _settings_file(files: Sequence[File], notes: Notes) -> File | None:
    """scenario.toml, or the only TOML file that there is."""
    tomls = [file for file in files if file.suffix == ".toml" and file.name != "pyproject.toml"]
    named = [f for name in ROLE_NAMES["scenario"] for f in tomls if f.stem.casefold() == name]
    found = next(iter(named if len(tomls) > 1 else tomls), None)
    if others := [file.name for file in tomls if file is not found]:
        message = f"Not used: {listed(others)}. The settings are those of scenario.toml."
        notes.warnings.append(Problem(message, harmless=found is not None))
    return found


def _sources(files: Sequence[File], notes: Notes) -> list[Source]:
    """The files that could be tables."""
    lone = len(files) == 1 and files[0].suffix != ".toml"
    sources = [Source(file) for file in files if lone or file.suffix in TABLE_SUFFIXES]
    exports = list(filter(is_export, sources))
    if lone and exports:
        message = "This is a result that Dockline wrote. Give the orders and the fleet instead."
        raise InputError(Problem(message, files[0].name))
    if exports:
        names = listed([source.file.name for source in exports])
        notes.assumptions.append(Problem(f"Dockline's own results are not read: {names}."))
    return [source for source in sources if source not in exports]


def _stated(chosen: Mapping[Role, Corrections], sources: Sequence[Source]) -> dict[Role, Source]:
    by_name = {source.file.name.casefold(): source for source in sources}
    names = {role: given.file for role, given in chosen.items() if given.file}
    for role, name in names.items():
        if name.casefold() not in by_name:
            message = f"There is no table {quoted(name)}. Choose one of {listed(list(by_name))}."
            raise InputError(Problem(message, "scenario.toml", None, f"reading.{role}.file"))
    return {role: by_name[name.casefold()] for role, name in names.items()}


def _paths(files: Sequence[File]) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(file.path.resolve() for file in files if file.path))
