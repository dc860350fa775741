"""Positions from elsewhere: a table of places, one cell for both axes, a depot in every row."""

import re
from dataclasses import replace

from dockline.intake.fields import FIELDS, Role
from dockline.intake.headers import key_of
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.layout import check_layout
from dockline.intake.tables.table import Joined, Row, Table
from dockline.intake.tables.units import minutes_scale
from dockline.intake.tables.unused import unused_columns
from dockline.intake.values.cells import label
from dockline.intake.values.looks import pair_in
from dockline.intake.words import means, senses_of

_AXES = ("lat", "lon", "x", "y", "position")
_LON_FIRST = re.compile("(lon|lng).*lat")


def joined(orders: Table, places: Table, notes: Notes) -> Table:
    """The orders with the columns of their places. An order's own cell wins."""
    if not (keys := _keys(orders, places)):
        message = (
            f"No column here has the ids of {places.file}. Give each order the id of its place."
        )
        notes.errors.append(orders.problem(message))
        return orders
    ours, theirs = keys
    rows = check_layout(places.explaining(theirs), notes)
    found = _places_of(orders, ours, places.with_rows(rows), theirs, notes)
    message = f"Each order's place is found in {places.file}, by {quoted(orders.headers[ours])}."
    notes.assumptions.append(orders.problem(message))
    given = {n: p for n, p in places.columns.items() if n != "type" and p != theirs and n != "id"}
    shared = {orders.columns[n]: p for n, p in given.items() if orders.columns.get(n, ours) != ours}
    new = {n: p for n, p in given.items() if orders.columns.get(n, ours) == ours}
    kept = [row for row in orders.rows if row.number in found]
    for name, position in given.items():
        own = orders.columns.get(name)
        if own in shared and any(r.at(own) == "" != found[r.number].at(position) for r in kept):
            _check_same_unit(orders, places, name, notes)
    filled = (
        orders.changed(
            row, {p: found[row.number].at(q) for p, q in shared.items() if row.at(p) == ""}
        )
        for row in kept
    )
    table = orders.with_rows(filled).with_columns(
        [places.headers[p] for p in new.values()],
        [list(map(found[row.number].at, new.values())) for row in kept],
    )
    width, stated = len(orders.headers), places.corrections
    return replace(
        table.explaining(ours),
        settled=dict(enumerate(new, width)),
        joined=Joined(places.file, width, {number: row.number for number, row in found.items()}),
        corrections=replace(
            table.corrections,
            decimal=table.corrections.decimal or stated.decimal,
            dates=table.corrections.dates or stated.dates,
            units={**stated.units, **table.corrections.units},
        ),
    )


def _check_same_unit(orders: Table, places: Table, name: str, notes: Notes) -> None:
    """A place's cell that fills an order's blank is read under the orders' header."""
    if len({minutes_scale(table, name) for table in (orders, places)}) > 1:
        message = f"{places.file} fills its blanks in another unit. Give both files the same."
        notes.errors.append(orders.problem(message, name=name))


def _keys(orders: Table, places: Table) -> tuple[int, int] | None:
    """The columns that tie the two. Row numbers match by chance, so the header counts too."""

    def candidates(table: Table) -> dict[int, list[str]]:
        named = [
            c.position for name in ("id", "name", "address") for c in table.claims.get(name, [])
        ]
        positions = dict.fromkeys(named + unused_columns(table))
        return {p: [label(cell).casefold() for cell in table.filled(p)] for p in positions}

    scores = {}
    theirs = {position: set(cells) for position, cells in candidates(places).items()}
    for ours, cells in candidates(orders).items():
        for position, ids in theirs.items():
            share = sum(cell in ids for cell in cells) / max(len(orders.rows), 1)
            if share >= 0.5 and 2 * len(ids) > len(places.rows):
                header = orders.headers[ours]
                is_place = bool(senses_of(header) & {"customer", "place"})
                same = key_of(header) == key_of(places.headers[position])
                scores[ours, position] = (is_place, same, share)
    return max(scores, key=scores.__getitem__, default=None)


def _places_of(
    orders: Table, ours: int, places: Table, theirs: int, notes: Notes
) -> dict[int, Row]:
    """By the number of each order's row. A row with no id, such as a total, has an empty place."""
    by_id: dict[str, list[Row]] = {"": [Row(0, ())]}
    for row in places.rows:
        if name := label(row.at(theirs)).casefold():
            by_id.setdefault(name, []).append(row)
    found = {}
    for row in orders.rows:
        name = label(row.at(ours))
        first, *others = by_id.get(name.casefold(), [None])
        if first is None:
            message = f"{quoted(name)} is not in {places.file}. Add it there, or correct it here."
            notes.errors.append(replace(orders.problem(message, row), column=orders.headers[ours]))
            continue
        found[row.number] = first
        for other in others:
            if other and any(other.at(p) != first.at(p) for p in places.columns.values()):
                message = f"{quoted(name)} is repeated from row {first.number}. Keep one."
                notes.errors.append(places.problem(message, other, "id"))
    return found


def with_axes(table: Table, on_plane: bool) -> Table:
    """The table with a column for each axis, if one cell holds both."""
    if "position" not in table.columns or any(map(table.has_values, ("lat", "x"))):
        return table
    header, width = table.header("position"), len(table.headers)
    if on_plane:
        axes, x_first = ("x", "y"), not key_of(header).endswith("yx")
    else:
        axes, x_first = ("lon", "lat"), bool(_LON_FIRST.search(key_of(header)))
    cells = [table.cell(row, "position") for row in table.rows]
    pairs = [pair_in(cell, x_first=x_first) or (cell, cell) for cell in cells]
    settled = {**table.settled, **dict(enumerate(axes, width))}
    return replace(table.with_columns([header] * 2, pairs), settled=settled)


def with_depot_table(tables: dict[Role, Table], is_placed: bool) -> dict[Role, Table]:
    """If nothing else places the depot: its row among the places, or columns that never vary."""
    if is_placed or "depot" in tables:
        return tables
    for role, table in tables.items():
        if role == "places":
            marks = [table.columns.get(name) for name in ("id", "name", "type")]
            rows = [
                row for row in table.rows if any(means(label(row.at(p)), "depot") for p in marks)
            ]
            fields = {p: name for name, p in table.columns.items() if name in FIELDS["depot"]}
        else:
            rows, fields = list(table.rows[:1]), _depot_columns(table)
        if len(rows) == 1 and set(fields.values()).intersection(_AXES):
            headers = tuple(table.headers[position] for position in fields)
            row = Row(rows[0].number, tuple(map(rows[0].at, fields)))
            depot = Table(
                "depot", table.file, headers, (row,), settled=dict(enumerate(fields.values()))
            )
            return tables | {"depot": depot, role: table.explaining(*fields)}
    return tables


def _depot_columns(table: Table) -> dict[int, str]:
    found: dict[str, int] = {}
    for position in unused_columns(table):
        senses = senses_of(table.headers[position])
        says_so = table.role == "fleet" or senses & {"depot", "start", "pickup"}
        is_origin = says_so or len(table.rows) > 2
        axis = next((axis for axis in _AXES if axis in senses), None)
        if axis and is_origin and "end" not in senses and len(set(table.filled(position))) == 1:
            found.setdefault(axis, position)
    return {position: axis for axis, position in found.items()}
