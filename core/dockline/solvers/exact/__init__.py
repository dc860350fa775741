"""The best plan of a small day, proven by dynamic programming over sets of retailers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from dockline.model import Batch, Scenario, evaluate
from dockline.solvers import search
from dockline.solvers.exact.routes import describe_sets, list_routes
from dockline.solvers.exact.sequence import UnfinishedError, best_sequence
from dockline.solvers.labelling.alarm import alarm_for
from dockline.solvers.labelling.leeway import with_leeway
from dockline.solvers.labelling.reach import reach_of
from dockline.solvers.labelling.warm_up import TINY_DAY
from dockline.solvers.run import Outcome, Run

MAX_RETAILERS = 18  # each one more triples the time

_SEARCH_ROUNDS_A_RETAILER = 200

# A plan must be cheaper by this share to beat the one in hand. Less would be rounding.
_TIE = 1e-10


def refusal(scenario: Scenario) -> str | None:
    if len(scenario.retailers) <= MAX_RETAILERS:
        return None
    return (
        f"The method exact takes up to {MAX_RETAILERS} retailers, and this scenario has "
        f"{len(scenario.retailers):,}. Use auto, or lagrangian for the strongest bound."
    )


def solve(scenario: Scenario, run: Run) -> Outcome:
    """Search briefly for a plan, whose cost prunes the proof, and then prove or beat it."""
    rounds = _SEARCH_ROUNDS_A_RETAILER * len(scenario.retailers)
    first = search.solve(scenario, replace(run, iterations=run.iterations or rounds))
    return prove(scenario, run, first.batches)


def prove(scenario: Scenario, run: Run, batches: Sequence[Batch] | None) -> Outcome:
    """The best plan with its cost as the bound, or no plan and an infinite bound if none exists.

    `batches` is the best plan known. It comes back with no bound if time or memory runs out.
    """
    best = tuple(batches) if batches else None
    cost = _cost(scenario, best)
    ceiling = cost * (1 - _TIE)
    try:
        rival = _cheaper_plan(scenario, run, ceiling)
    except UnfinishedError:
        return Outcome(best)
    if (rival_cost := _cost(scenario, rival)) < ceiling:  # or it was cheaper only by the leeway
        best, cost = rival, rival_cost
    if best:
        run.report(cost=cost, bound=cost)
    return Outcome(best, cost)


@cache
def warm_up() -> None:
    """Load every kernel, or compile it."""
    prove(TINY_DAY, Run(deadline=math.inf), None)


def _cost(scenario: Scenario, batches: Sequence[Batch] | None) -> float:
    return evaluate(scenario, batches).cost.total if batches else math.inf


def _cheaper_plan(scenario: Scenario, run: Run, ceiling: float) -> tuple[Batch, ...] | None:
    if refusal(scenario):
        raise UnfinishedError
    arrays, reach = with_leeway(scenario.arrays), reach_of(scenario)
    with alarm_for(run) as alarm:
        sets = describe_sets(arrays, reach)
        routes = list_routes(arrays, reach, sets, ceiling, alarm)
        if routes is None:
            raise UnfinishedError
        return best_sequence(arrays, sets, routes, ceiling, alarm)
