"""What a file or a sheet holds, by its headers and the words of its name."""

from itertools import islice
from typing import NamedTuple

from dockline.errors import InputError
from dockline.intake.corrections import Corrections
from dockline.intake.fields import Role
from dockline.intake.files.source import Source
from dockline.intake.tables.opening import open_table
from dockline.intake.tables.table import Table
from dockline.intake.values.cells import label, to_cell
from dockline.intake.words import senses_of

_MOST_DEPOTS = 20
_POSITION = {"x", "lat", "position"}
_OF_A_PLACE = _POSITION | {"address", "window", "window_start", "window_end"}
_HINTS: dict[Role, set[str]] = {
    "fleet": {"vehicle", "driver"},
    "depot": {"depot"},
    "retailers": {"order", "demand", "delivery"},
    "places": {"customer", "place", "position", "address"},
}


class Part(NamedTuple):
    source: Source
    sheet: str | None = None

    def __str__(self) -> str:
        name = self.source.file.name
        return f"{name} [{self.sheet}]" if len(self.source.sheets) > 1 and self.sheet else name


class Guess(NamedTuple):
    role: Role | None
    hinted: bool = False  # its name says so too
    reason: str = ""  # why it has no role
    placed: bool = False  # it has positions


def has_positions(table: Table) -> bool:
    return any(map(table.has_values, _POSITION))


def guess_role(part: Part) -> Guess:
    title = senses_of(part.sheet or "")
    if len(part.source.sheets) < 2 or not any(title & hint for hint in _HINTS.values()):
        title |= senses_of(part.source.file.stem.rpartition("/")[2])
    try:
        if title & {"matrix", "distance", "duration", "time"} and _is_square(part):
            return Guess("durations" if title & {"duration", "time"} else "matrix", True)
        as_read = Corrections(sheet=part.sheet)
        orders, fleet = (open_table(part.source, role, as_read) for role in ("retailers", "fleet"))
        depot = open_table(part.source, "depot", as_read)
    except InputError as error:
        return Guess(None, reason=error.problems[0].message.partition(". ")[0].rstrip("."))
    hints = [role for role, senses in _HINTS.items() if title & senses]
    role = _role_of(orders, fleet, depot, hints)
    hinted = role in hints or (role == "retailers" and "places" in hints)
    reason = "It has no column of demands, capacities or positions"
    return Guess(role, hinted, "" if role else reason, has_positions(orders))


def _role_of(orders: Table, fleet: Table, depot: Table, hints: list[Role]) -> Role | None:
    said = [senses_of(header) for header in orders.headers if header]

    def count(*senses: str) -> int:
        return sum(not own.isdisjoint(senses) for own in said)

    placed = has_positions(orders)
    ordered = "demand" in orders.columns and "capacity" not in senses_of(orders.header("demand"))
    of_depots = hints == ["depot"] or 2 * count("depot") > len(said)
    located = has_positions(depot) or "address" in depot.columns
    if of_depots and located and not (ordered and len(orders.rows) > _MOST_DEPOTS):
        return "depot"
    if placed:  # vehicles may have a place to start from
        of_vehicles = not ordered and count("vehicle", "plate") > 0
    else:
        of_vehicles = count("vehicle", "plate", "capacity", "max") > count("customer", "order")
    if "capacity" in fleet.columns and (
        of_vehicles or (hints == ["fleet"] and not (placed and ordered))
    ):
        return "fleet"
    if "demand" in orders.columns:
        return "retailers"
    if placed and len(orders.rows) == 1 and "places" not in hints:
        return "depot"
    is_place = orders.columns.keys() & _OF_A_PLACE and (placed or "places" in hints)
    return "places" if is_place else None


def _is_square(part: Part) -> bool:
    """Whether the first rows start with ids that the top row has too."""
    opened = part.source.open("matrix", Corrections(sheet=part.sheet))
    top, *others = [[label(to_cell(v)) for v in row] for _, row in islice(opened.rows, 4)] or [[]]
    return len(others) > 1 and all(row[0] in top[1:] for row in others)
