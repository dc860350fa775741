"""From a draft to a Scenario, or to all that is wrong with it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dockline.errors import InputError, Problem
from dockline.intake.content.addresses import with_depot_placed
from dockline.intake.content.axis import place_times
from dockline.intake.content.depot import check_opening_hours, read_depot, read_depot_table
from dockline.intake.content.fleet import read_vehicles, to_fleet
from dockline.intake.content.lines import added_up, awaits_adding, offer_other_ids
from dockline.intake.content.retailers import GLOBE, Stops, check_count, read_stops, to_retailer
from dockline.intake.content.settings import Settings, read_settings
from dockline.intake.doubts.stops import note_doubts
from dockline.intake.doubts.suitability import check_orders, check_trip_costs
from dockline.intake.draft import Draft
from dockline.intake.fields import SETTINGS
from dockline.intake.joining import as_read, settled
from dockline.intake.notes import Notes, grouped
from dockline.intake.questions import Question
from dockline.model import Scenario


@dataclass(frozen=True)
class Reading:
    scenario: Scenario
    warnings: tuple[Problem, ...]
    assumptions: tuple[Problem, ...]
    paths: tuple[Path, ...] = ()  # the files that it was read from


@dataclass(frozen=True)
class Review:
    """What a draft comes to. With errors, `scenario` holds only the rows that could be read."""

    notes: Notes
    scenario: Scenario | None = None
    stops: Stops | None = None
    draft: Draft = field(default_factory=Draft)  # with each column as the field that it was read as

    @property
    def questions(self) -> list[Question]:
        """What the planner could settle, the most pressing first."""
        return sorted(self.notes.questions, key=lambda question: not question.blocking)

    @property
    def choices(self) -> list[Question]:
        """The days or depots on offer, where one has been chosen."""
        return self.notes.choices

    @property
    def unplaced(self) -> list[str]:
        """The addresses that wait to be looked up."""
        return [a for a in dict.fromkeys(self.notes.addresses) if a not in self.draft.found]

    @property
    def drawable(self) -> Scenario | None:
        """The scenario, if what could be read of it is enough for a map."""
        scenario = self.scenario
        if scenario is None or not scenario.retailers:
            return None
        return scenario if all(scenario.positions) or not self.notes.errors else None

    def error(self, shown: int) -> InputError:
        """Every error by file and row, with those of a kind summed up after the first `shown`."""
        in_order = sorted(self.notes.errors, key=lambda error: (error.file or "", error.row or 0))
        return InputError(*grouped(in_order, shown))

    def _in_writing(self, problems: Iterable[Problem]) -> list[Problem]:
        """For a reader who has no menu to answer a question with."""
        answers = {question.problem: question.in_writing() for question in self.questions}
        return [answers.get(problem, problem) for problem in problems]

    def reading(self) -> Reading:
        notes = self.notes
        if notes.errors or self.scenario is None:
            passed_over = [w for w in notes.warnings if w.message.startswith("Not used")]
            is_missing = not (self.draft.retailers and self.draft.fleet)
            problems = self._in_writing(self.error(shown=50).problems)
            raise InputError(*problems, *passed_over * is_missing)
        warnings = sorted(self._in_writing(grouped(notes.warnings, 3)), key=lambda w: w.harmless)
        return Reading(self.scenario, tuple(warnings), grouped(notes.assumptions, 3))


def review(given: Draft) -> Review:
    notes = _opening_notes(given)
    draft = settled(given, notes)
    if draft is None:
        return Review(notes, draft=given)
    settings = with_depot_placed(draft.settings or Settings(), draft.found, notes)
    numbers, start = read_settings(settings, notes)
    speed = numbers.get("speed", Scenario.speed)
    vehicles = read_vehicles(draft.fleet, speed, notes) if draft.fleet else []
    if draft.retailers is None:
        return Review(notes, draft=given)
    depot_row = read_depot_table(draft.depot, notes) if draft.depot else None
    stops = read_stops(draft.retailers, settings, draft.matrix_ids, notes, depot_row, draft.found)
    begins, on_clock = place_times([stops.retailers, vehicles], stops.depot, start, settings, notes)
    stops = replace(stops, retailers=added_up(stops.table, stops.retailers, notes))
    check_count(stops.table, len(set(stops.ids)), notes)
    fleet = to_fleet(draft.fleet, vehicles, notes) if draft.fleet else ()
    excused = draft.matrix_ids is not None or bool({"scenario", "depot"} & draft.failed)
    depot = read_depot(stops, settings, numbers, excused, notes)
    is_unusable = depot.id in stops.ids or depot.id not in (draft.matrix_ids or [depot.id])
    if stops.depot is depot_row and is_unusable:
        depot = replace(depot, id=settings.text("depot.id") or "depot")  # another table's numbering
    if not awaits_adding(notes):
        stops.check_ids(depot.id)
        if len(set(stops.ids)) < len(stops.ids):
            offer_other_ids(stops.table, notes)
    ids = list(dict.fromkeys([depot.id, *stops.ids]))
    matrices = [m.between(ids, notes) if m else None for m in (draft.matrix, draft.durations)]
    sound = {name: r for name, r in zip(stops.ids, stops.retailers, strict=True) if r.sound}
    assert notes.errors or len(sound) == len(stops.ids), "no row is dropped in silence"
    distances, durations = matrices if len(sound) == len(stops.ids) else (None, None)
    plain: dict[str, Any] = {
        k: SETTINGS[k].to_model(v) for k, v in numbers.items() if SETTINGS[k].plain
    }
    scenario = Scenario(
        retailers=tuple(to_retailer(record, name, stops.axes) for name, record in sound.items()),
        fleet=fleet,
        depot=depot,
        name=settings.text("name"),
        production_start=begins,
        geographic=stops.axes == GLOBE,
        clock_times=on_clock,
        distances=distances,
        durations=durations,
        **plain,
    )
    check_orders(scenario, sound, notes)
    if draft.fleet and fleet:
        check_trip_costs(scenario, draft.fleet, notes)
        if stops.depot:
            check_opening_hours(scenario, stops.depot, notes)
    note_doubts(draft, scenario, [stops.depot, *sound.values()], notes)
    return Review(notes, scenario, stops, as_read(given, draft))


def _opening_notes(draft: Draft) -> Notes:
    """What was found when the files were opened, and which tables are missing."""
    notes = Notes()
    for part in (draft, draft.matrix, draft.durations):
        if part:
            notes.extend(part.notes)
    for role, table in (("retailers", draft.retailers), ("fleet", draft.fleet)):
        if table is None and role not in draft.failed:
            message = (
                f"The {role} table is missing. A scenario is a folder, zip or workbook with "
                "a table of orders and one of vehicles, such as retailers.csv and fleet.csv."
            )
            notes.errors.append(Problem(message, f"{role}.csv"))
    return notes
