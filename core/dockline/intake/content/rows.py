"""Rows of the retailer table that are no retailers: a total, and the depot."""

from collections.abc import Collection

from dockline.intake.content.settings import Settings
from dockline.intake.headers import key_of
from dockline.intake.tables.records import Record, is_sum_of_others, says_total
from dockline.intake.tables.table import Row, Table
from dockline.intake.values.cells import is_depot, label
from dockline.intake.values.looks import flag_in
from dockline.intake.words import means, senses_of


def is_totals(
    table: Table,
    row: Row,
    rows: list[Row],
    axes: Collection[str],
    matrix_ids: Collection[str] | None,
) -> bool:
    """A shop may be called Total, so the word alone is not enough; nor is it needed."""
    name = label(table.cell(row, "id")) or label(table.cell(row, "name"))
    if name in (matrix_ids or ()):
        return False
    placed = any(table.cell(row, axis) != "" for axis in axes)
    adds_up = row in (rows[0], rows[-1]) and is_sum_of_others(table, row, rows, "demand")
    if says_total(table, row):
        return adds_up or not placed
    if matrix_ids is not None and not {"id", "name"} & table.columns.keys():
        return False  # every row is then without a name and a position
    return adds_up and not placed and (not name or name.casefold().startswith(("total", "sum")))


def find_depot_row(
    records: list[Record],
    settings: Settings,
    matrix_ids: Collection[str] | None,
    of_table: Record | None,
) -> Record | None:
    """`of_table` is the depot as a table of its own gives it."""
    depot_id = settings.text("depot.id")
    flags = records[0].table.depot_flags if records else []
    marked = [
        record
        for record in records
        if is_depot(record.cell("type"))
        or means(record.text("type"), "depot")
        or is_depot(record.cell("id" if record.text("id") else "name"))
        or any(flag_in(record.row.at(position)) for position in flags)
        or (depot_id and record.text("id") == depot_id)
    ]
    for record in marked[1:]:
        record.refuse(f"This is a second depot, after row {marked[0].row.number}. Keep one.", "id")
    if marked or not records:
        return marked[0] if marked else None
    placed = any(key.startswith("depot.") and settings.text(key) for key in settings.cells)
    needed = not placed and not of_table and "depot" not in map(str.casefold, matrix_ids or ())
    empty = [record for record in records if record.readable and not record.numbers.get("demand")]
    if named := [record for record in empty if is_depot(record.cell("name"))]:
        return named[0]
    called = (r for r in [records[0], *empty] if needed and "depot" in senses_of(r.text("name")))
    if found := next(called, None):
        if found.numbers.get("demand"):
            found.warn("Going by its name, this first row is taken for the missing depot.", "name")
        return found
    solomon = "custno" in map(key_of, records[0].table.headers)
    if (
        empty
        and empty[0] is records[0]
        and "demand" in records[0].table.columns
        and (solomon or needed)
    ):
        if not solomon:
            records[0].warn("This first row orders nothing, and is taken for the missing depot.")
        return records[0]
    return None
