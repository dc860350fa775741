"""Two changes that are offered to the planner and never made unasked."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import count

from dockline.errors import InputError
from dockline.intake.draft import Draft
from dockline.intake.limits import MAX_RETAILERS
from dockline.intake.review import Review
from dockline.intake.tables.fields import RETAILER_FIELDS
from dockline.intake.tables.records import Record, header_unit
from dockline.intake.tables.table import Row, Table
from dockline.intake.values.cells import Cell, protect
from dockline.intake.values.column import Column
from dockline.intake.values.units import SECONDS_IN
from dockline.model.feasibility import largest_vehicle, oversized_orders

_ADDED = ("demand", "processing_time")


def repeated_lines(reviewed: Review) -> list[list[Record]]:
    """The lines of each retailer that has several which can be added up.

    They share an id, or a name and a position, and differ in nothing but the amounts.
    """
    if reviewed.stops is None:
        return []
    stops = reviewed.stops
    groups: dict[object, list[Record]] = {}
    for record, retailer_id in zip(stops.retailers, stops.ids, strict=True):
        numbers = record.numbers
        if record.readable and "demand" in numbers:
            who = (stops.axes[0] in numbers and record.text("name")) or retailer_id
            terms = sorted((n, v) for n, v in numbers.items() if n not in (*_ADDED, "service_time"))
            groups.setdefault((who, "processing_time" in numbers, *terms), []).append(record)
    return [group for group in groups.values() if len(group) > 1]


def add_up_lines(draft: Draft, reviewed: Review) -> Draft:
    """One line for each retailer: demands and processing times added, the longest service time."""
    assert draft.retailers
    table = draft.retailers
    rows = {row.number: row for row in table.rows}
    for first, *others in repeated_lines(reviewed):
        cells: dict[int, Cell] = {}
        for name in (*_ADDED, "service_time"):
            if amounts := [r.numbers[name] for r in (first, *others) if name in r.numbers]:
                total = float(sum(map(_exact, amounts))) if name in _ADDED else max(amounts)
                cells[table.columns[name]] = _cell(table, name, total)
        rows[first.row.number] = table.changed(first.row, cells)
        for record in others:
            del rows[record.row.number]
    return replace(draft, retailers=table.with_rows(rows.values()))


def splittable_orders(reviewed: Review) -> dict[str, Record]:
    """The lines of the orders that fit no vehicle, by id."""
    scenario, stops = reviewed.scenario, reviewed.stops
    largest = largest_vehicle(scenario) if scenario else None
    if not (scenario and stops and largest and largest.capacity):
        return {}
    records = dict(zip(reversed(stops.ids), reversed(stops.retailers), strict=True))
    return {retailer.id: records[retailer.id] for retailer, _ in oversized_orders(scenario)}


def split_orders(draft: Draft, reviewed: Review) -> Draft:
    """Each oversized order as full loads of the largest vehicle, and what is left over."""
    assert draft.retailers and reviewed.scenario and reviewed.stops
    largest = largest_vehicle(reviewed.scenario)
    assert largest
    orders = splittable_orders(reviewed)
    extra = sum(record.numbers["demand"] // largest.capacity for record in orders.values())
    if len(reviewed.stops.ids) + extra > MAX_RETAILERS:
        raise InputError(
            f"Splitting would pass the limit of {MAX_RETAILERS:,} retailers. "
            "Check that demands and capacities are in the same unit."
        )
    table = draft.retailers.with_field("id")
    rows = {row.number: row for row in table.rows}
    new_rows, originals, taken = count(max(rows) + 1), {}, set(reviewed.stops.ids)
    for order_id, record in orders.items():
        names = (name for n in count(2) if (name := f"{order_id}-{n}") not in taken)
        whole = rows[record.row.number]
        for place, load in enumerate(_loads(record.numbers["demand"], largest.capacity)):
            part_id = next(names) if place else order_id
            number = next(new_rows) if place else whole.number
            rows[number] = Row(number, _part(table, whole, record, part_id, load).cells)
            originals[part_id] = order_id
    return replace(
        draft,
        retailers=table.with_rows(rows.values()),
        matrix=draft.matrix and draft.matrix.with_copies(originals),
        durations=draft.durations and draft.durations.with_copies(originals),
    )


def _loads(demand: float, capacity: float) -> Iterator[float]:
    left = _exact(demand)
    for _ in range(math.ceil(left / _exact(capacity))):
        yield min(capacity, float(left))
        left -= _exact(capacity)


def _part(table: Table, row: Row, order: Record, part_id: str, load: float) -> Row:
    cells: dict[str, Cell] = {"id": protect(part_id, in_row=True), "demand": load}
    if "processing_time" in order.numbers:
        share = order.numbers["processing_time"] * load / order.numbers["demand"]
        cells["processing_time"] = _cell(table, "processing_time", share)
    return table.changed(row, {table.columns[name]: cell for name, cell in cells.items()})


def _cell(table: Table, name: str, value: float) -> Cell:
    """A value in the unit of its column's header."""
    unit = Column(RETAILER_FIELDS[name], unit=header_unit(table, name)).time_unit
    return value if name == "demand" or unit == "minutes" else value * 60 / SECONDS_IN[unit]


def _exact(value: float) -> Decimal:
    """As the planner wrote it, so that 0.1 and 0.2 add up to 0.3."""
    return Decimal(repr(value))
