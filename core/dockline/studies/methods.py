"""The methods side by side: on one scenario, or in the paper's experiment."""

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean

from dockline.errors import DocklineError
from dockline.model import Plan, Scenario
from dockline.solvers import solve
from dockline.solvers.methods import METHODS, method_named
from dockline.studies.generate import paper_scenario

PAPER_RETAILERS = range(2, 11)
PAPER_TYPES = range(2, 5)
PAPER_METHODS = ("exact", "scip", "lagrangian-paper")


@dataclass(frozen=True)
class Trial:
    """One method's attempt at a scenario."""

    method: str
    seconds: float
    plan: Plan | None
    refusal: str = ""  # why there is no plan


@dataclass(frozen=True)
class Case:
    """A row of the paper's Table 1, with `scip` for its CPLEX and the optimum from `exact`."""

    exact: Plan
    direct: Plan
    relaxed: Plan

    @property
    def retailers(self) -> int:
        return len(self.exact.scenario.retailers)

    @property
    def types(self) -> int:
        return len(self.exact.scenario.fleet)

    @property
    def optimum(self) -> float | None:
        """None if neither method had the time to prove it."""
        proven = (plan for plan in (self.exact, self.direct) if plan.status == "optimal")
        return min((plan.cost.total for plan in proven), default=None)

    @property
    def rate_of_time(self) -> float:
        """The share of the direct solve's time that the relaxation saves."""
        return 1 - self.relaxed.seconds / self.direct.seconds

    @property
    def rate_of_cost(self) -> float | None:
        """How far the relaxation's plan is above the optimum, as a share of the optimum.

        The paper's table divides by the relaxation's cost instead, which flatters it.
        """
        return None if self.optimum is None else self.relaxed.cost.total / self.optimum - 1


def compare_methods(
    scenario: Scenario,
    methods: Iterable[str] = tuple(METHODS),
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    progress: Callable[[Trial], None] = lambda _: None,
    stop: threading.Event | None = None,
) -> list[Trial]:
    """Run the methods one after another, each from nothing. A stop keeps what is done or begun."""
    trials = []
    for method in methods:
        method_named(method).prepare()
        began = time.monotonic()
        try:
            plan = solve(scenario, method=method, time_limit=time_limit, seed=seed, stop=stop)
            trials.append(Trial(method, plan.seconds, plan))
        except DocklineError as error:
            trials.append(Trial(method, time.monotonic() - began, None, str(error)))
        progress(trials[-1])
        if stop and stop.is_set():
            break
    return trials


def paper_experiment(
    retailers: Iterable[int] = PAPER_RETAILERS,
    types: Iterable[int] = PAPER_TYPES,
    *,
    direct_limit: float = 60.0,
    relaxed_limit: float = 5.0,
    seed: int = 0,
    progress: Callable[[Case], None] = lambda _: None,
    stop: threading.Event | None = None,
) -> list[Case]:
    """A generated case of each size, small ones first, on one core. A stop keeps the whole ones."""
    cases: list[Case] = []
    limits = (direct_limit, direct_limit, relaxed_limit)
    for size, kinds in product(retailers, types):
        scenario = paper_scenario(size, kinds, seed)
        plans = []
        for method, limit in zip(PAPER_METHODS, limits, strict=True):
            plans.append(solve(scenario, method=method, time_limit=limit, workers=1, stop=stop))
            if stop and stop.is_set():
                return cases
        cases.append(Case(*plans))
        progress(cases[-1])
    return cases


def mean_rate_of_cost(cases: Sequence[Case]) -> float | None:
    """Over the cases whose optimum is proven."""
    rates = [case.rate_of_cost for case in cases if case.rate_of_cost is not None]
    return fmean(rates) if rates else None
