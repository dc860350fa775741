"""The best plan and a bound, with nothing to choose."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from dockline.model import Scenario, evaluate
from dockline.model.begun import NOTHING_BEGUN
from dockline.model.plan import is_proven
from dockline.solvers import exact, lagrangian, scip
from dockline.solvers.lagrangian.proof.deepening import can_prove
from dockline.solvers.run import Outcome, Run
from dockline.solvers.search import Search

_EXACT_SHARE, _SCIP_SHARE = 0.6, 0.9  # of the time, on a day that is small enough for them
_BOUND_AFTER = 0.2  # of the search: the bound rises faster from a good plan
_BOUND_SHARE = 0.4  # of the time then left, on one core
_ALONE = 0.6  # of that, if the search has no other core meanwhile


def solve(scenario: Scenario, run: Run) -> Outcome:
    """Prove a small day outright. Otherwise search, with one core on a bound or a proof."""
    small = Outcome(None)
    if _is_free(run):
        small = _prove_small_day(scenario, run)
        if _is_settled(scenario, small):
            return small
        run = replace(run, start=small.batches or run.start)
    instant = lagrangian.prove(scenario, run.share(0.0), None)  # in case of a Stop
    if _is_settled(scenario, instant):
        return instant

    if _is_free(run) and not run.iterations and lagrangian.may_prove(scenario):
        first = lagrangian.first_plan(scenario, run)
        search, share = Search(scenario, replace(run, start=first or run.start)), 1.0
    else:
        # Where a proof can be tried, the search gains less from one more core than the bound does.
        is_spare = run.workers > 1 and can_prove(scenario)
        search, share = Search(scenario, run), 1.0 if is_spare else _BOUND_SHARE
        search.advance(1.0 if run.iterations else _BOUND_AFTER)
    proof = instant if run.over else _prove_beside(search, scenario, run, share)
    bound = max(outcome.bound or 0.0 for outcome in (small, instant, proof))
    if _is_free(run) and not run.iterations and proof.batches:
        search.adopt(proof.batches)
    if bound < math.inf and not is_proven(search.cost, bound):
        search.advance(1.0)
    return Outcome(search.batches, bound, search.left_out)


def _is_free(run: Run) -> bool:
    """Proofs know nothing of pins or moves, so with those only their bounds are of use."""
    return not run.pinned and run.begun == NOTHING_BEGUN and not run.move_penalty


def _is_settled(scenario: Scenario, outcome: Outcome) -> bool:
    if outcome.batches is None:
        return outcome.bound == math.inf
    return is_proven(evaluate(scenario, outcome.batches).cost.total, outcome.bound)


def _prove_small_day(scenario: Scenario, run: Run) -> Outcome:
    if not exact.refusal(scenario):
        return exact.solve(scenario, run.share(_EXACT_SHARE))
    if scip.is_small(scenario):
        return scip.solve(scenario, run.share(_SCIP_SHARE))
    return Outcome(None)


def _prove_beside(search: Search, scenario: Scenario, run: Run, share: float) -> Outcome:
    """Give one core a share of the time left, while the search keeps any others."""
    alone = replace(run, workers=1)
    if run.iterations:  # the search is done, and its plan stands, so that the result repeats
        searched = time.monotonic() - run.board.began
        return lagrangian.prove(scenario, run.share(1, max(1, searched / 4)), search.batches)
    if run.workers == 1:
        return lagrangian.prove(scenario, alone.share(_ALONE * share), search.batches)
    with ThreadPoolExecutor(1) as pool:
        proof = pool.submit(lagrangian.prove, scenario, alone.share(share), search.batches)
        search.advance(1.0, workers=run.workers - 1, until=proof.done)
        return proof.result()
