"""One browser's work in hand. It is written through to disk, so it outlives the server."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from dockline.errors import DocklineError
from dockline.model import Plan, Scenario
from dockline.workspace.database import DamagedError
from dockline.workspace.expiry import clear_unused_desks, mark_used
from dockline.workspace.jobs import Job
from dockline.workspace.shelf import (
    Shelf,
    clean_name,
    free_name,
    scenario_of,
    shelf_for,
)

_MARK_EVERY_SECONDS = 3600


class Desk:
    """Pages and finishing jobs change it from their own threads, through its methods alone."""

    def __init__(self, browser: str, first_scenario: Callable[[], Scenario]) -> None:
        self.browser = browser
        self.jobs: dict[str, Job] = {}  # the latest of each kind
        self.notes: dict[str, Any] = {}  # what pages keep over a refresh; never on disk
        self.plan: Plan | None = None
        self.named_plans: dict[str, Plan] = {}  # to compare; replaced whole on each change
        self.disk_error: DocklineError | None = None  # why the disk was last of no use
        self.notices: list[str] = []  # of stored work that was damaged or moved
        self._current = Shelf(f"desk/{browser}/current")
        self._named = Shelf(f"desk/{browser}/named")
        self._unwritten: dict[tuple[Shelf, str], Scenario | Plan | None] = {}  # None deletes
        self._lowest_costs: dict[str, float] = {}  # by fingerprint
        self._lock = threading.RLock()
        self._marked = -math.inf
        self._is_restored = False
        with suppress(DocklineError):
            clear_unused_desks()
        self.scenario: Scenario = self._restore() or first_scenario()

    @property
    def plan_is_out_of_date(self) -> bool:
        return self.plan is not None and self.plan.scenario.fingerprint != self.scenario.fingerprint

    @property
    def is_on_disk(self) -> bool:
        return not self._unwritten

    def visit(self) -> None:
        """Looking is using: it puts off the desk's expiry."""
        with self._lock:
            if not self._is_restored and self.is_on_disk:
                self.scenario = self._restore() or self.scenario
            if time.time() - self._marked > _MARK_EVERY_SECONDS:
                self._marked = time.time()
                with suppress(DocklineError):
                    mark_used(self.browser)

    def set_scenario(self, scenario: Scenario) -> None:
        with self._change():
            self.scenario = scenario

    def set_plan(self, plan: Plan | None) -> None:
        """The scenario stays: it may have been edited while this plan was being made."""
        with self._change():
            self.plan = self._unwritten[self._current, "plan"] = plan and self._checked(plan)

    def keep_plan(self, name: str, plan: Plan) -> None:
        name = clean_name(name)
        with self._change():
            plan = self._unwritten[self._named, name] = self._checked(plan)
            self.named_plans = self.named_plans | {name: plan}

    def drop_plan(self, name: str) -> None:
        with self._change():
            self._unwritten[self._named, name] = None
            self.named_plans = {n: plan for n, plan in self.named_plans.items() if n != name}

    def drop_job(self, kind: str) -> None:
        if job := self.jobs.pop(kind, None):
            job.cancel()

    def _checked(self, plan: Plan) -> Plan:
        """A plan that undercuts a bound shows it to be false, whichever of the two came first."""
        key = plan.scenario.fingerprint
        cost = self._lowest_costs[key] = min(plan.cost.total, self._lowest_costs.get(key, math.inf))

        def checked(other: Plan) -> Plan:
            return other.given_cost(cost) if other.scenario.fingerprint == key else other

        self.plan = self.plan and checked(self.plan)
        self.named_plans = {name: checked(other) for name, other in self.named_plans.items()}
        return checked(plan)

    @contextmanager
    def _change(self) -> Iterator[None]:
        """If the disk fails, the planner works on from memory, and the next change catches up."""
        with self._lock:
            yield
            self._unwritten = self._unwritten | {(self._current, "scenario"): self.scenario}
            try:
                if not self._is_restored:
                    self._save_unread_work()
                for (shelf, name), item in list(self._unwritten.items()):
                    if item is None:
                        shelf.delete(name)
                    else:
                        shelf.save(name, item, replace=True)
                    del self._unwritten[shelf, name]
                self.disk_error = None
            except DocklineError as error:
                self.disk_error = error

    def _restore(self) -> Scenario | None:
        try:
            current, named = self._read(self._current), self._read(self._named)
        except DocklineError as error:
            self.disk_error = error
            return None
        self.plan, self.named_plans = current.get("plan"), named
        self._is_restored, self.disk_error = True, None
        for plan in filter(None, [self.plan, *named.values()]):
            self._checked(plan)
        return current.get("scenario") or (self.plan.scenario if self.plan else None)

    def _read(self, shelf: Shelf) -> dict[str, Any]:
        """A damaged row costs only itself."""
        items = {}
        for entry in shelf.entries():
            try:
                items[entry.name] = shelf.load(entry.name)
            except DamagedError:
                what = f'plan "{entry.name}"' if shelf is self._named else f"stored {entry.name}"
                self.notices.append(f"Your {what} is damaged, and could not be opened.")
                with suppress(DocklineError):
                    shelf.move(entry.name, Shelf(f"desk/{self.browser}/damaged"))
        return items

    def _save_unread_work(self) -> None:
        """The planner began anew while the disk could not be read. Write over nothing unseen."""
        current, named = self._read(self._current), self._read(self._named)
        for name, item in current.items():
            shelf = shelf_for(item)
            saved_as = shelf.unused_name(f"Recovered {scenario_of(item).name}")
            self._current.move(name, shelf, saved_as)
            self.notices.append(f'Your earlier {name} is under Saved, as "{saved_as}".')
        for name, plan in named.items():
            if name in self.named_plans:
                free = free_name(name, named | self.named_plans)
                self._named.rename(name, free)
                name = free
            self.named_plans = {name: plan} | self.named_plans
        self._is_restored = True
