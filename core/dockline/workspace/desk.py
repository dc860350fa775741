"""One browser's work in hand. It is written through to disk, so it outlives the server."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from dockline.errors import DocklineError
from dockline.model import Plan, Scenario
from dockline.workspace.jobs import Job
from dockline.workspace.shelf import Shelf, clean_name, clear_unused_shelves

DAYS_KEPT = 30


class Desk:
    """Pages and finishing jobs change it from their own threads, through its methods alone."""

    def __init__(self, browser: str, first_scenario: Callable[[], Scenario]) -> None:
        self.jobs: dict[str, Job] = {}  # the latest of each kind
        self.notes: dict[str, Any] = {}  # what pages keep over a refresh; never on disk
        self.named_plans: dict[str, Plan] = {}  # to compare; replaced whole on each change
        self.disk_error: DocklineError | None = None  # why the last change is in memory only
        self._current = Shelf(f"desk/{browser}/current")
        self._named = Shelf(f"desk/{browser}/named")
        self._lock = threading.Lock()
        current: dict[str, Any] = {}
        with self._disk():
            clear_unused_shelves("desk/", DAYS_KEPT)
            current = _load_all(self._current)
            self.named_plans = _load_all(self._named)
        self.scenario: Scenario = current.get("scenario") or first_scenario()
        self.plan: Plan | None = current.get("plan")

    @property
    def plan_is_out_of_date(self) -> bool:
        return self.plan is not None and self.plan.scenario.fingerprint != self.scenario.fingerprint

    def set_scenario(self, scenario: Scenario) -> None:
        with self._disk():
            self.scenario = scenario
            self._current.save("scenario", scenario, replace=True)

    def set_plan(self, plan: Plan | None) -> None:
        """The scenario stays: it may have been edited while this plan was being made."""
        with self._disk():
            self.plan = plan
            self._current.save("scenario", self.scenario, replace=True)
            if plan is None:
                self._current.delete("plan")
            else:
                self._current.save("plan", plan, replace=True)

    def keep_plan(self, name: str, plan: Plan) -> None:
        name = clean_name(name)
        with self._disk():
            self.named_plans = self.named_plans | {name: plan}
            self._named.save(name, plan, replace=True)

    def drop_plan(self, name: str) -> None:
        with self._disk():
            self.named_plans = {n: plan for n, plan in self.named_plans.items() if n != name}
            self._named.delete(name)

    def drop_job(self, kind: str) -> None:
        if job := self.jobs.pop(kind, None):
            job.cancel()

    @contextmanager
    def _disk(self) -> Iterator[None]:
        """A full or read-only disk is reported, and the planner works on from memory."""
        with self._lock:
            try:
                yield
                self.disk_error = None
            except DocklineError as error:
                self.disk_error = error


def with_higher_bound(plan: Plan, earlier: Plan) -> Plan:
    """What was proven of the same inputs stays proven when they are planned again."""
    bound, cost = earlier.lower_bound, plan.cost.total
    if bound is None or earlier.scenario.fingerprint != plan.scenario.fingerprint:
        return plan
    if bound > cost and not math.isclose(bound, cost):  # false, as from an edited plan file
        return plan
    return replace(plan, lower_bound=max(min(bound, cost), plan.lower_bound or 0.0))


def _load_all(shelf: Shelf) -> dict[str, Any]:
    return {entry.name: shelf.load(entry.name) for entry in shelf.entries()}
