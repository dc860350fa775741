"""Files that arrive one after another, and what they replace in the draft."""

from collections.abc import Sequence
from dataclasses import replace

from dockline.errors import InputError, Problem
from dockline.intake.content.retailers import read_stops
from dockline.intake.content.settings import Settings
from dockline.intake.draft import Draft
from dockline.intake.editing import KEPT, answered
from dockline.intake.fields import Role
from dockline.intake.files.file import File
from dockline.intake.gather import Opener, gather
from dockline.intake.notes import Notes
from dockline.intake.questions import Option
from dockline.intake.tables.opening import open_table
from dockline.intake.tables.roles import has_positions
from dockline.intake.tables.table import Table
from dockline.intake.values.cells import protect


def with_upload(
    draft: Draft, uploads: Sequence[File], role: Role | None = None, opener: Opener = open_table
) -> Draft:
    """Orders and a fleet replace a draft that had orders; else each part replaces its own."""
    files = [file for upload in uploads for file in upload.unzipped()]
    new = gather(files, role=role, opener=opener)
    if new.notes.errors:
        raise InputError(*new.notes.errors)
    if not any((*new.tables, new.settings, new.matrix, new.durations)):
        message = "There is no table here that Dockline knows. Call the files retailers and fleet."
        raise InputError(Problem(message, uploads[0].name))
    if new.retailers and new.fleet and draft.retailers:
        draft = Draft()
    new = _beside_orders(draft, new) if role is None else new
    if new.retailers and draft.retailers:
        draft = _for_new_retailers(draft, new.retailers)
    if new.depot and draft.settings:
        cells = {k: c for k, c in draft.settings.cells.items() if not k.startswith("depot.")}
        draft = replace(draft, settings=replace(draft.settings, cells=cells))
    kept = [w for w in draft.notes.warnings if w.message == KEPT and not new.settings]
    if new.retailers:
        kept += [w for w in draft.notes.warnings if w.message != KEPT]
    merged = replace(
        draft.with_tables(*new.tables),
        settings=new.settings or _named(draft.settings, new.retailers),
        matrix=new.matrix or draft.matrix,
        durations=new.durations or draft.durations,
        notes=replace(new.notes, warnings=kept + new.notes.warnings),
        failed=frozenset(),
    )
    return _with_late_corrections(merged, draft, new)


def _named(settings: Settings | None, orders: Table | None) -> Settings | None:
    """A scenario that has no name takes that of the file of its new orders."""
    if not (orders and orders.source) or (settings and settings.text("name")):
        return settings
    settings = settings or Settings(file="Settings")
    name = protect(orders.source.file.stem.replace("_", " "))
    return replace(settings, cells={**settings.cells, "name": name})


def _with_late_corrections(merged: Draft, old: Draft, new: Draft) -> Draft:
    """The settings correct a table that came before them, or the first to come after them."""
    first, second = (new, old) if new.settings else (old, new)
    for role, given in first.settings.corrections.items() if first.settings else ():
        if getattr(second, role) and not getattr(first, role):
            stated = {k: v for k, v in vars(given).items() if v not in (None, {})}
            warnings = [w for w in merged.notes.warnings if w.column != f"reading.{role}"]
            merged = replace(merged, notes=replace(merged.notes, warnings=warnings))
            merged = answered(merged, Option("", role, stated))
    return merged


def _beside_orders(draft: Draft, new: Draft) -> Draft:
    """Of two uploads, one with demands and one with positions, the second is the places."""
    if draft.retailers and new.retailers:
        for orders, places in (draft.retailers, new.retailers), (new.retailers, draft.retailers):
            is_apart = "demand" not in places.columns and not has_positions(orders)
            if is_apart and "demand" in orders.columns and has_positions(places):
                tables = (replace(places, role="places"), orders)
                return new.with_tables(*tables)
    return new


def _for_new_retailers(draft: Draft, table: Table) -> Draft:
    """The draft without what belonged to the old retailers."""
    placed = has_positions(table)
    old = draft.settings.cells if draft.settings else {}
    cells = {key: cell for key, cell in old.items() if not (placed and key == "depot.id")}
    if read_stops(table, Settings(cells), None, Notes()).depot:
        cells = {key: cell for key, cell in cells.items() if not key.startswith("depot.")}
    if not cells.get("production_start"):  # so that clock windows still draw their warning
        cells.pop("production_start", None)
    settings = Settings({**cells, "name": ""}, file="Settings")
    warnings = [Problem(KEPT)] if old.keys() - {"name"} else []
    if placed:  # an old id may now be another place
        for matrix in filter(None, (draft.matrix, draft.durations)):
            message = "This belonged to the old retailers, and is no longer used."
            warnings.append(Problem(message, matrix.file))
        draft = replace(draft, matrix=None, durations=None, places=None)
    return replace(draft, settings=settings, notes=Notes(warnings=warnings))
