"""Scenarios and plans, stored by name."""

import sqlite3
import time
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from dockline.errors import InputError
from dockline.model import Plan, Scenario
from dockline.model.plan_file import plan_from_json, plan_to_json
from dockline.workspace.database import DamagedError, transaction
from dockline.workspace.encoding import decode
from dockline.workspace.rows import (
    drop_undercut_bounds,
    drop_unused_scenarios,
    lowest_cost,
    store_scenario,
)

LONGEST_NAME = 120


@dataclass(frozen=True)
class Entry:
    """What a list shows of a stored scenario or plan, without loading it."""

    name: str
    saved_at: datetime
    scenario_name: str
    fingerprint: str
    retailers: int
    cost: float | None  # None for a scenario


@dataclass(frozen=True)
class Shelf:
    """A set of names in the workspace. Every change is on disk when its call returns."""

    label: str

    def entries(self) -> list[Entry]:
        """The oldest first."""
        with transaction(write=False) as database:
            rows = database.execute(
                "SELECT name, saved_at, scenario_name, scenario, retailers, cost FROM entries "
                "NOT INDEXED WHERE shelf = ? ORDER BY saved_at, rowid",
                (self.label,),
            ).fetchall()
        return [_entry(*row) for row in rows]

    def unused_name(self, wanted: str) -> str:
        return free_name(wanted, [entry.name for entry in self.entries()])

    def save(self, name: str, item: Scenario | Plan, *, replace: bool = False) -> None:
        """A plan is stored with the scenario that it was made for."""
        name = clean_name(name)
        scenario = scenario_of(item)
        plan = (item.cost.total, plan_to_json(item)) if isinstance(item, Plan) else (None, None)
        summary = (scenario.fingerprint, scenario.name, len(scenario.retailers))
        with transaction() as database:
            if not replace:
                self._check_free(database, name)
            store_scenario(database, scenario)
            database.execute(
                "INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (self.label, name, time.time(), *summary, *plan),
            )
            drop_undercut_bounds(database, scenario.fingerprint)
            drop_unused_scenarios(database)

    def load(self, name: str) -> Scenario | Plan:
        with transaction(write=False) as database:
            row = self._row(database, name)
            try:
                return _load(database, row)
            except Exception as error:  # a changed byte can break the reading in any way
                if isinstance(error, MemoryError | sqlite3.OperationalError):
                    raise
                raise DamagedError(
                    f'"{name}" is damaged, and cannot be opened. Restore the workspace from a '
                    "backup, or delete this entry."
                ) from error

    def rename(self, name: str, new_name: str) -> None:
        if (new_name := clean_name(new_name)) != name:
            self.move(name, self, new_name)

    def move(self, name: str, to: "Shelf", new_name: str = "") -> None:
        """Unread, so a damaged entry can be moved. With no new name it gets one that is free."""
        new_name = new_name or to.unused_name(name)
        with transaction() as database:
            row = self._row(database, name)
            to._check_free(database, new_name)
            query = "UPDATE entries SET shelf = ?, name = ? WHERE rowid = ?"
            database.execute(query, (to.label, new_name, row))

    def copy(self, name: str, new_name: str) -> None:
        self.save(new_name, self.load(name))

    def delete(self, name: str) -> None:
        with transaction() as database:
            row = self._rows(database).get(name)
            database.execute("DELETE FROM entries WHERE rowid = ?", (row,))
            drop_unused_scenarios(database)

    def _rows(self, database: sqlite3.Connection) -> dict[str, int]:
        """By the name that `entries` gives, which for a damaged one is not what is stored."""
        query = "SELECT name, rowid FROM entries NOT INDEXED WHERE shelf = ?"
        return {str(name): row for name, row in database.execute(query, (self.label,))}

    def _row(self, database: sqlite3.Connection, name: str) -> int:
        if (row := self._rows(database).get(name)) is None:
            raise InputError(f'"{name}" is no longer saved: someone renamed or deleted it.')
        return row

    def _check_free(self, database: sqlite3.Connection, name: str) -> None:
        if name in self._rows(database):
            raise InputError(f'The name "{name}" is taken. Choose another.')


SAVED_SCENARIOS = Shelf("scenarios")
SAVED_PLANS = Shelf("plans")


def shelf_for(item: Scenario | Plan) -> Shelf:
    return SAVED_PLANS if isinstance(item, Plan) else SAVED_SCENARIOS


def scenario_of(item: Scenario | Plan) -> Scenario:
    return item.scenario if isinstance(item, Plan) else item


def clean_name(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"Give a name of 1 to {LONGEST_NAME} characters.")
    return name


def free_name(wanted: str, taken: Collection[str]) -> str:
    """A valid name near the wanted one, numbered if it is taken: `Tuesday (2)`."""
    stem = " ".join(wanted.split())[: LONGEST_NAME - 8].strip() or "Untitled"
    numbered = (f"{stem} ({number})" for number in range(2, len(taken) + 2))
    return next(name for name in (stem, *numbered) if name not in taken)


def _entry(name: Any, saved_at: Any, scenario: Any, key: Any, retailers: Any, cost: Any) -> Entry:
    """SQLite gives whatever a damaged row holds, in any type."""
    when = saved_at if isinstance(saved_at, float) and 0 < saved_at < 1e10 else 24 * 3600
    return Entry(
        str(name),
        datetime.fromtimestamp(when),
        str(scenario),
        str(key),
        retailers if isinstance(retailers, int) else 0,
        cost if isinstance(cost, float) else None,
    )


def _load(database: sqlite3.Connection, row: int) -> Scenario | Plan:
    key, cost, plan, name, *stored = database.execute(
        "SELECT scenario, cost, plan, scenario_name, inputs, distances, durations "
        "FROM entries JOIN scenarios ON key = scenario WHERE entries.rowid = ?",
        (row,),
    ).fetchone()
    scenario = decode(str(name), *stored)
    if scenario.fingerprint != key:
        raise ValueError("the scenario is not the one that was stored")
    if plan is None and cost is None:
        return scenario
    lowest = lowest_cost(database, key)
    opened = plan_from_json(scenario, plan, trusted=True)
    return opened if lowest is None else opened.given_cost(lowest)
