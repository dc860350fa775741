"""A bound from a shortest path through production time whose arcs are routes, and then a proof.

docs/bounds.md has the method and why it holds. `ascent` is the place to start reading.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from dockline.model import Batch, Scenario
from dockline.solvers import search
from dockline.solvers.labelling.alarm import silent_alarm
from dockline.solvers.labelling.relax import relax
from dockline.solvers.labelling.warm_up import TINY_DAY
from dockline.solvers.lagrangian.ascent import Ascent
from dockline.solvers.lagrangian.pricing.sizes import sizes_within
from dockline.solvers.lagrangian.pricing.timed import TimedPricing
from dockline.solvers.lagrangian.proof.deepening import can_prove
from dockline.solvers.lagrangian.relaxation import Relaxation
from dockline.solvers.lagrangian.repair import whole_routes
from dockline.solvers.run import Outcome, Run

_LIKELY_RETAILERS = 60  # beyond this, a proof within a usual time limit is rare

# Shares of the time left, in turn. The rest goes to improving the priced routes.
_FIRST_PLAN_SHARE = 0.08
_TIGHT_FLEET_SHARE = 0.5
_BOUND_SHARE = 0.92
_SEARCH_SECONDS = 4e-4  # at most, times the retailers squared: a small day need not wait long


def solve(scenario: Scenario, run: Run) -> Outcome:
    """Search for a first plan and try for a proof. Failing that, search from the priced routes."""
    first, again = first_plan(scenario, run), Outcome(None)
    if first is None and not run.iterations:  # a tight fleet: a plan matters more than its bound
        first = search.solve(scenario, run.share(_TIGHT_FLEET_SHARE)).batches
    ascent = Ascent(scenario, first)
    ascent.climb(_part(run, _BOUND_SHARE))
    if not (run.over or ascent.is_settled(run)):
        start = whole_routes(ascent.day, ascent.uses) or ascent.outcome.batches or ()
        again = _search(scenario, replace(run, start=start), 1.0)
        ascent.offer(again.batches)
    return ascent.outcome._replace(left_out=again.left_out)


def first_plan(scenario: Scenario, run: Run) -> tuple[Batch, ...] | None:
    """From a brief search. It guides the multipliers, and any plan will do."""
    return _search(scenario, run, _FIRST_PLAN_SHARE).batches


def prove(scenario: Scenario, run: Run, batches: Sequence[Batch] | None) -> Outcome:
    """The highest bound that the run has time for, and the plan given or any better one."""
    ascent = Ascent(scenario, batches)
    ascent.climb(run)
    return ascent.outcome


def may_prove(scenario: Scenario) -> bool:
    """Whether the bound has a fair chance to meet the best plan."""
    return len(scenario.retailers) <= _LIKELY_RETAILERS and can_prove(scenario)


@cache
def warm_up() -> None:
    """Load every kernel, or compile it."""
    prove(TINY_DAY, Run(deadline=math.inf), None)
    relaxation = Relaxation(day := relax(TINY_DAY), 1.0, 1)
    generous = np.full_like(relaxation.wanted, 100.0)  # so that some walk is worth tracing
    TimedPricing(relaxation, sizes_within(day, 2), silent_alarm(), 1).prove(generous)


def _part(run: Run, share: float, at_most: float = math.inf) -> Run:
    """When work is counted, only the whole run's deadline may cut it short, so that it repeats."""
    return run if run.iterations else run.share(share, at_most)


def _search(scenario: Scenario, run: Run, share: float) -> Outcome:
    enough = _SEARCH_SECONDS * max(10, len(scenario.retailers)) ** 2
    return search.solve(scenario, _part(run, share, enough))
