"""Two ways with orders that suit no vehicle. They are offered, and never taken unasked."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from dockline.errors import InputError
from dockline.intake.content.lines import exact, is_summed
from dockline.intake.content.settings import Settings
from dockline.intake.draft import Draft
from dockline.intake.limits import MAX_RETAILERS
from dockline.intake.review import Review
from dockline.intake.tables.records import Record
from dockline.intake.tables.table import Row, Table
from dockline.intake.tables.units import load_unit, minutes_scale, units_written
from dockline.intake.values.cells import Cell, protect
from dockline.model import Retailer, Scenario
from dockline.model.feasibility import oversized_orders, types_at_hand
from dockline.model.what_fits import with_what_fits


def can_skip(reviewed: Review) -> bool:
    stuck = oversized_orders(reviewed.scenario) if reviewed.scenario else []
    return any(retailer.skip_penalty is None for retailer, _ in stuck)


def skip_orders(draft: Draft, reviewed: Review) -> Draft:
    """The draft with the stand-in price that plans what fits."""
    assert reviewed.scenario
    settings = draft.settings or Settings()
    cells = {**settings.cells, "skip_penalty": with_what_fits(reviewed.scenario).skip_penalty}
    return replace(draft, settings=replace(settings, cells=cells))


def splittable_orders(reviewed: Review) -> dict[str, Record]:
    """The lines of the orders that are too large for every vehicle that may come, by id."""
    scenario, stops = reviewed.scenario, reviewed.stops
    if not (scenario and stops):
        return {}
    records = dict(zip(reversed(stops.ids), reversed(stops.retailers), strict=True))
    stuck = (retailer for retailer, _ in oversized_orders(scenario))
    return {r.id: records[r.id] for r in stuck if _full_load(scenario, r)[1] > 0}


def split_orders(_: Draft, reviewed: Review) -> Draft:
    """Each oversized order as full loads of the largest vehicle, and what is left over."""
    draft, scenario = reviewed.draft, reviewed.scenario
    assert draft.retailers and scenario and reviewed.stops
    orders = splittable_orders(reviewed)
    full = {name: _full_load(scenario, scenario.retailer(name)) for name in orders}
    extra = sum(orders[name].numbers[field] // size for name, (field, size) in full.items())
    if len(reviewed.stops.ids) + extra > MAX_RETAILERS:
        raise InputError(
            f"Splitting would pass the limit of {MAX_RETAILERS:,} retailers. "
            "Check that demands and capacities are in the same unit."
        )
    table = _with_units_stated(draft.retailers.with_field("id"))
    rows = {row.number: row for row in table.rows}
    new_rows, originals, taken = count(max(rows) + 1), {}, set(reviewed.stops.ids)
    for order_id, record in orders.items():
        names = (name for n in count(2) if (name := f"{order_id}-{n}") not in taken)
        whole = rows[record.row.number]
        field, size = full[order_id]
        for line in record.added:
            del rows[line.row.number]
        for place, load in enumerate(_loads(record.numbers[field], size)):
            part_id = next(names) if place else order_id
            number = next(new_rows) if place else whole.number
            rows[number] = Row(number, _part(table, whole, record, part_id, field, load).cells)
            originals[part_id] = order_id
    return replace(
        draft,
        retailers=table.with_rows(rows.values()),
        matrix=draft.matrix and draft.matrix.with_copies(originals),
        durations=draft.durations and draft.durations.with_copies(originals),
    )


def _with_units_stated(table: Table) -> Table:
    """The parts are written as bare numbers, so a unit that only cells give must be kept."""
    units = {
        table.headers[position]: unit
        for position in table.read_as
        if units_written(table.filled(position)) and (unit := load_unit(table, position))
    }
    return replace(table, corrections=table.corrections.merged({"units": units}))


def _loads(demand: float, capacity: float) -> Iterator[float]:
    left = exact(demand)
    for _ in range(math.ceil(left / exact(capacity))):
        yield min(capacity, float(left))
        left -= exact(capacity)


def _full_load(scenario: Scenario, retailer: Retailer) -> tuple[str, float]:
    """The load that fills the most suitable vehicle first, and how much of it that holds."""
    amounts = {"demand": retailer.demand} | {f"demand_{n}": a for n, a in retailer.loads}
    options = [(0.0, "demand", 0.0)]
    for vehicle in (v for v in types_at_hand(scenario) if v.may_serve(retailer)):
        holds = {"demand": vehicle.capacity} | {f"demand_{n}": a for n, a in vehicle.capacities}
        options.append(
            min((size / amounts[n], n, size) for n, size in holds.items() if amounts.get(n))
        )
    return max(options)[1:]


def _part(table: Table, row: Row, order: Record, part_id: str, field: str, load: float) -> Row:
    cells: dict[str, Cell] = {"id": protect(part_id, in_row=True), field: load}
    for name in filter(is_summed, order.numbers.keys() & table.columns.keys() - {field}):
        share = order.numbers[name] * load / order.numbers[field]
        cells[name] = share / minutes_scale(table, name)
    added: dict[int, Cell] = {p: 0.0 for own in table.addends.values() for p in own}
    return table.changed(row, added | {table.columns[name]: cell for name, cell in cells.items()})
