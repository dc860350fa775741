"""The retailer table: which rows are retailers, and what each of them orders."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from dockline.intake.content.addresses import Found, address_field, address_of, place_by_address
from dockline.intake.content.moments import SIDES
from dockline.intake.content.pickups import refuse_pickups
from dockline.intake.content.rows import find_depot_row, is_totals
from dockline.intake.content.settings import Settings
from dockline.intake.limits import MAX_RETAILERS
from dockline.intake.notes import Notes, quoted
from dockline.intake.tables.layout import check_layout, note_missing
from dockline.intake.tables.records import Record, leave_out_total, read_records
from dockline.intake.tables.table import Table
from dockline.intake.values.times import SEVERAL_WINDOWS
from dockline.model import Point, Retailer

Axes = tuple[str, str]  # the fields that give a Point its x and y

PLANE: Axes = ("x", "y")
GLOBE: Axes = ("lon", "lat")


@dataclass(frozen=True)
class Stops:
    """The rows of a retailer table, sorted into retailers and the depot."""

    table: Table
    axes: Axes
    retailers: list[Record]
    depot: Record | None

    @cached_property
    def ids(self) -> list[str]:
        return [r.text("id") or r.text("name") or str(n) for n, r in enumerate(self.retailers, 1)]

    def check_ids(self, depot_id: str) -> None:
        seen: dict[str, Record] = {}
        for record, name in zip(self.retailers, self.ids, strict=True):
            field = "id" if record.text("id") or not record.text("name") else "name"
            first = seen.setdefault(name, record)
            if name == depot_id:
                record.refuse(
                    f"{quoted(name)} is the depot's id. Give the retailer another.", field
                )
            elif first is not record:
                same = all(first.numbers.get(side) == record.numbers.get(side) for side in SIDES)
                other = (
                    ". Lines are added up only at one position."
                    if same
                    else f". As it is, it {SEVERAL_WINDOWS}"
                )
                message = f"The id {quoted(name)} is repeated from row {first.row.number}. "
                record.refuse(f"{message}Give each retailer its own id{other}", field)


def read_stops(
    table: Table,
    settings: Settings,
    matrix_ids: Collection[str] | None,
    notes: Notes,
    depot: Record | None = None,
    found: Mapping[str, Found] | None = None,
) -> Stops:
    """Everything but the windows. `matrix_ids` is None without a matrix of distances.

    `depot` is the row of a depot table, if there is one. `found` is by address.
    """
    axes = _choose_axes(table, settings, notes)
    needs_axes = matrix_ids is None or any(map(table.has_values, axes))
    if matrix_ids is None and address_field(table) and not any(map(table.has_values, axes)):
        axes = GLOBE
    by_address = needs_axes and axes == GLOBE and address_field(table) is not None
    lacks_both = by_address and table.columns.keys().isdisjoint(axes)
    _check_columns(table, axes if needs_axes and not lacks_both else (), notes)
    rows = check_layout(table, notes)
    for row in [row for row in rows if is_totals(table, row, rows, axes, matrix_ids)]:
        leave_out_total(table, row, notes)
        rows.remove(row)
    refuse_pickups(table, rows, notes)
    records = read_records(table, rows, notes, without=PLANE if axes == GLOBE else GLOBE)
    if own := find_depot_row(records, settings, matrix_ids, depot):
        if depot and position_of(depot.numbers, axes) not in (None, position_of(own.numbers, axes)):
            depot.warn(f"This was not used: the depot is row {own.row.number} of {table.file}.")
        depot = own
    retailers = [record for record in records if record is not depot]
    for record in retailers:
        record.require("demand", "Give the order's size; 0 is allowed.")
        if matrix_ids is not None and all(record.cell(axis) == "" for axis in axes):
            continue
        if not (by_address and place_by_address(record, found or {}, notes)):
            for name in [address_field(table) or ""] if lacks_both else axes:
                record.require(name, "Give the stop's coordinates, or its address.")
    if depot and axes == GLOBE and matrix_ids is None and not settings.text("depot.lat"):
        place_by_address(depot, found or {}, notes)
    return Stops(table, axes, retailers, depot)


def position_of(numbers: dict[str, float], axes: Axes) -> Point | None:
    return Point(*(numbers[a] for a in axes)) if all(a in numbers for a in axes) else None


def to_retailer(record: Record, retailer_id: str, axes: Axes) -> Retailer:
    given = record.values()
    addresses = filter(None, map(address_of, [record, *record.added]))
    given.update(id=retailer_id, address=next(addresses, ""))
    return Retailer(**given, position=position_of(record.numbers, axes), loads=record.loads())


def _choose_axes(table: Table, settings: Settings, notes: Notes) -> Axes:
    """The pair of coordinates that the table has. Of two, the one that the depot has too."""

    def support(axes: Axes) -> tuple[int, bool, int, bool]:
        in_settings = settings.cells.get(f"depot.{axes[0]}", "") != ""
        headers = sum(axis in table.columns for axis in axes)
        filled = sum(map(table.has_values, axes))
        return filled, in_settings, headers, (axes == GLOBE) == (filled > 0)

    other, axes = sorted((PLANE, GLOBE), key=support)
    for axis in filter(table.has_values, other):
        message = f"This column was not used: positions are read from {axes[0]} and {axes[1]}."
        notes.warnings.append(table.problem(message, name=axis))
    return axes


def _check_columns(table: Table, axes: Collection[str], notes: Notes) -> None:
    if "demand" not in table.columns:
        note_missing(table, "demand", notes)
    remedy = " (a position is x and y, lat and lon, or an address, unless there is a matrix)"
    for axis in axes:
        if axis not in table.columns:
            note_missing(table, axis, notes, remedy)


def check_count(table: Table, count: int, notes: Notes) -> None:
    if count > MAX_RETAILERS:
        message = (
            f"There are {count:,} retailers, and the limit is {MAX_RETAILERS:,} retailers. "
            "Plan the day in parts."
        )
        notes.errors.append(table.problem(message))
    elif not count and not any(error.file == table.file and error.row for error in notes.errors):
        notes.errors.append(table.problem("There are no retailers. Add a row for each."))
