"""From a draft to a Scenario, or to all that is wrong with it."""

from dataclasses import dataclass

from dockline.errors import InputError, Problem
from dockline.intake import doubts
from dockline.intake.depot import read_depot
from dockline.intake.draft import Draft
from dockline.intake.fleet import read_fleet
from dockline.intake.limits import MAX_MINUTES
from dockline.intake.notes import Notes, grouped, quoted
from dockline.intake.records import Record, unit_of
from dockline.intake.retailers import GLOBE, Stops, read_stops, to_retailer
from dockline.intake.settings import Settings, read_settings
from dockline.intake.table import Table
from dockline.intake.values.times import SEVERAL_WINDOWS, Moment
from dockline.intake.values.units import LOAD_UNITS
from dockline.intake.windows import SIDES, read_windows
from dockline.model import Scenario
from dockline.model.feasibility import oversized_orders

_SCENARIO_NUMBERS = (
    "unit_processing_time",
    "early_penalty",
    "late_penalty",
    "speed",
    "detour_factor",
)


@dataclass(frozen=True)
class Reading:
    scenario: Scenario
    warnings: tuple[Problem, ...]
    assumptions: tuple[Problem, ...]


@dataclass(frozen=True)
class Review:
    """What a draft comes to. With errors, `scenario` holds only the rows that could be read."""

    notes: Notes
    scenario: Scenario | None = None
    stops: Stops | None = None

    def reading(self) -> Reading:
        """The scenario, or an InputError with every problem; repeated ones are grouped."""
        notes = self.notes
        if notes.errors or self.scenario is None:
            in_order = sorted(notes.errors, key=lambda error: (error.file or "", error.row or 0))
            raise InputError(*grouped(in_order, shown=50))
        return Reading(self.scenario, grouped(notes.warnings, 3), grouped(notes.assumptions, 3))


def review(draft: Draft) -> Review:
    notes = Notes()
    for part in filter(None, (draft, draft.matrix, draft.durations)):
        notes.extend(part.notes)
    for role, table in (("retailers", draft.retailers), ("fleet", draft.fleet)):
        if table is None and role not in draft.failed:
            message = (
                f"The {role} table is missing. A scenario is a folder, zip or workbook with "
                "retailers.csv and fleet.csv, or with sheets of those names."
            )
            notes.errors.append(Problem(message, f"{role}.csv"))
    settings = draft.settings or Settings()
    numbers, start = read_settings(settings, notes)
    fleet = read_fleet(draft.fleet, notes) if draft.fleet else ()
    if draft.retailers is None:
        return Review(notes)

    has_matrix = draft.matrix is not None or "matrix" in draft.failed
    matrix_ids = draft.matrix.origins if draft.matrix else () if has_matrix else None
    stops = read_stops(draft.retailers, settings, matrix_ids, notes)
    begins, on_clock = read_windows(draft.retailers, stops.retailers, start or Moment(0), notes)
    depot = read_depot(stops, settings, numbers, has_matrix or "scenario" in draft.failed, notes)
    _check_ids(stops, depot.id)
    ids = list(dict.fromkeys([depot.id, *stops.ids]))
    sound = [(r, name) for r, name in zip(stops.retailers, stops.ids, strict=True) if r.sound]
    distances, durations = (m and m.between(ids, notes) for m in (draft.matrix, draft.durations))
    whole = len(sound) == len(stops.ids)
    scenario = Scenario(
        retailers=tuple(to_retailer(record, name, stops.axes) for record, name in sound),
        fleet=fleet,
        depot=depot,
        name=settings.text("name"),
        production_start=begins,
        geographic=stops.axes == GLOBE,
        clock_times=on_clock or bool(start and start.on_clock),
        distances=distances if whole else None,
        durations=durations if whole else None,
        **{key: numbers[key] for key in _SCENARIO_NUMBERS if key in numbers},
    )
    records = [record for record, _ in sound]
    _check_orders(scenario, records)
    if on_clock and start is None:
        message = (
            "The windows are clock times but there is no production_start, so production starts "
            'at midnight. Set it, as in production_start = "05:00".'
        )
        notes.warnings.append(settings.problem(message, "production_start"))
    _note_doubts(draft, draft.retailers, scenario, [stops.depot, *records], notes)
    return Review(notes, scenario, stops)


def _check_ids(stops: Stops, depot_id: str) -> None:
    seen: dict[str, Record] = {}
    for record, name in zip(stops.retailers, stops.ids, strict=True):
        field = "id" if record.text("id") or not record.text("name") else "name"
        first = seen.setdefault(name, record)
        if name == depot_id:
            record.refuse(f"{quoted(name)} is the depot's id. Give the retailer another.", field)
        elif first is not record:
            message = f"The id {quoted(name)} is repeated from row {first.row.number}. "
            if any(first.numbers.get(side) != record.numbers.get(side) for side in SIDES):
                message += f"Give each retailer its own id; if they are one, this {SEVERAL_WINDOWS}"
            else:
                message += "Give each retailer its own id, or add its lines up into one."
            record.refuse(message, field)


def _check_orders(scenario: Scenario, records: list[Record]) -> None:
    for retailer, message in oversized_orders(scenario):
        records[scenario.place_of[retailer.id] - 1].refuse(message, "demand")
    for retailer, record in zip(scenario.retailers, records, strict=True):
        if scenario.processing_time(retailer) > MAX_MINUTES:
            message = f"This order would take over {MAX_MINUTES:,.0f} minutes to make. "
            record.refuse(message + "Check its demand and unit_processing_time.", "demand")


def _note_doubts(
    draft: Draft, table: Table, scenario: Scenario, records: list[Record | None], notes: Notes
) -> None:
    """Warn of what looks wrong. `records` are by place, with None for a depot that has no row."""
    found = list(doubts.doubtful_positions(scenario))
    if not notes.errors:
        found += doubts.hopeless_orders(scenario)
        notes.warnings += _general_doubts(draft, table, scenario)
    for place, field, message in found:
        if record := records[place]:
            record.warn(message, field if field in table.columns else "window")
        else:
            notes.warnings.append((draft.settings or Settings()).problem(message, "depot"))


def _general_doubts(draft: Draft, table: Table, scenario: Scenario) -> list[Problem]:
    found = []
    if not scenario.arrays.processing.any():
        message = (
            "There are no processing times, so every order is ready at once. Add a "
            "processing_time column, or set unit_processing_time."
        )
        found.append(table.problem(message))
    for given, matrix in (
        (draft.matrix, scenario.distances),
        (draft.durations, scenario.durations),
    ):
        if given and matrix and (zeros := doubts.zero_travel(scenario, matrix.values)):
            found.append(Problem(zeros, given.file))
    if fleet := draft.fleet:
        demand, capacity = unit_of(table, "demand"), unit_of(fleet, "capacity")
        if demand != capacity and {demand, capacity} <= LOAD_UNITS.keys():
            message = (
                f"Demands are in {demand} but capacities in {capacity}. Give both in one unit."
            )
            found.append(table.problem(message, name="demand"))
        if scenario.geographic and unit_of(fleet, "cost_per_distance").endswith(
            ("mi", "mile", "miles")
        ):
            message = "Distances from lat and lon are in km. Give the cost of a km, not of a mile."
            found.append(fleet.problem(message, name="cost_per_distance"))
    return found
