"""The best plan and a bound, with nothing to choose."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from dockline.model import Scenario
from dockline.model.plan import is_proven
from dockline.solvers import exact, lagrangian
from dockline.solvers.run import Outcome, Run
from dockline.solvers.search import Search

_PROOF_SHARE = 0.6  # of the time, for a day that is small enough to try
_BOUND_AFTER = 0.6  # of the search: the bound rises faster from a good plan
_BOUND_SHARE = 0.5  # of the time then left, on one core


def solve(scenario: Scenario, run: Run) -> Outcome:
    """Prove a small day outright. Otherwise search, and give one core to a bound for a while."""
    if not run.pinned and not exact.refusal(scenario):
        proof = exact.solve(scenario, run.share(_PROOF_SHARE))
        if proof.bound is not None:
            return proof
        run = run if run.iterations else replace(run, start=proof.batches or run.start)

    search = Search(scenario, run)
    bound = lagrangian.bound(scenario, run.share(0.0), None)  # the instant one, in case of a Stop
    search.advance(_BOUND_AFTER)
    if not run.over and bound < math.inf:
        bound = max(bound, _bound_beside(search, scenario, run))
    if bound < math.inf and (run.iterations or not is_proven(search.cost, bound)):
        search.advance(1.0)
    return Outcome(search.batches, bound)


def _bound_beside(search: Search, scenario: Scenario, run: Run) -> float:
    """Raise the bound on one core while the search keeps the others."""
    turn = replace(run.share(_BOUND_SHARE), workers=1)
    if run.workers == 1 or run.iterations:  # counted work must not depend on who gets a core
        return lagrangian.bound(scenario, turn.share(0.5), search.batches)
    with ThreadPoolExecutor(1) as pool:
        bound = pool.submit(lagrangian.bound, scenario, turn, search.batches)
        search.advance(1.0, workers=run.workers - 1, until=bound.done)
        return bound.result()
