"""Planning a changed scenario from the plan that it was branched from."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from dockline.errors import DocklineError, NoPlanError
from dockline.model import Plan, Scenario
from dockline.model.matching import numbered_like
from dockline.model.outline import Outline, outline_of
from dockline.solvers import solve
from dockline.solvers.run import Progress
from dockline.studies.calm import calmed
from dockline.studies.replanning import method_for, usual_move_penalty, with_higher_bound
from dockline.studies.verdict import SAME_COST, Difference, difference

_SEARCH_SECONDS, _CALMING_SECONDS = 1.2, 0.3  # of fitting a change in
_EXCHANGES = 2  # times that the parent and the branch may hand each other their best routes
_EXCHANGE_SHARE = 0.05  # of the time limit, for each handing over

Listener = Callable[[Progress | Plan], None]  # the Plan is the fitted one, as soon as there is one


class Answers(NamedTuple):
    """Two ways to meet a change, both numbered like the plan before it."""

    fitted: Plan  # with few moves
    afresh: Plan  # never dearer


class Branch(NamedTuple):
    parent: Plan
    answers: Answers
    better_parent: Plan | None  # what the branch's search found that needs no change to work

    @property
    def effect(self) -> Difference:
        """Of the change itself: between the best plans with it and without."""
        best = self.better_parent or self.parent
        return difference(best, "", self.answers.afresh, exchanged=True)


def fit_in(
    changed: Scenario,
    start: Plan | Outline,
    move_penalty: float,
    *,
    now: float | None = None,
    time_limit: float = _SEARCH_SECONDS,
    stop: threading.Event | None = None,
) -> Plan:
    """Quickly, unless it takes the whole time limit to find any plan."""
    fit = partial(solve, changed, method="search", start=start, move_penalty=move_penalty, now=now)
    plan = None
    if time_limit > _SEARCH_SECONDS:
        with suppress(NoPlanError):
            plan = fit(time_limit=_SEARCH_SECONDS, stop=stop)
    plan = plan or fit(time_limit=time_limit, stop=stop)
    return calmed(plan, outline_of(start), move_penalty, time.monotonic() + _CALMING_SECONDS)


def two_answers(
    changed: Scenario,
    start: Plan | Outline,
    move_penalty: float,
    *,
    now: float | None = None,
    time_limit: float,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
) -> Answers:
    fitted = fit_in(changed, start, move_penalty, now=now, time_limit=time_limit, stop=stop)
    if progress:
        progress(fitted)
    seconds = max(time_limit - fitted.seconds, time_limit / 2)
    plan = partial(solve, changed, method=method_for(changed), progress=progress, stop=stop)
    afresh = plan(start=fitted, now=now, time_limit=seconds)
    return Answers(with_higher_bound(fitted, afresh), numbered_like(afresh, start))


def plan_branch(
    parent: Scenario,
    changed: Scenario,
    start: Plan | None,
    *,
    move_penalty: float | None = None,
    time_limit: float,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
) -> Branch:
    """The search begins from the parent's plan, so a relaxed scenario never looks dearer.

    Unless `start` is a plan of the parent as it now stands, the parent is planned first. A plan
    that was made mid-shift keeps what had begun.
    """
    if start is None or start.scenario.fingerprint != parent.fingerprint:
        start = solve(
            parent, method=method_for(parent), start=start, time_limit=time_limit, stop=stop
        )
    penalty = usual_move_penalty(start) if move_penalty is None else move_penalty
    seconds = time_limit * (1 - 2 * _EXCHANGES * _EXCHANGE_SHARE)
    fitted, afresh = two_answers(
        changed, start, penalty, now=start.now, time_limit=seconds, progress=progress, stop=stop
    )
    offer = partial(_offered, time_limit=time_limit * _EXCHANGE_SHARE, stop=stop)
    best = start
    for _ in range(_EXCHANGES):
        if not (better := offer(afresh, to=best)):
            break
        best = better
        if not (better := offer(best, to=afresh)):
            break
        afresh = better
    answers = Answers(fitted, numbered_like(afresh, start))
    return Branch(start, answers, None if best is start else numbered_like(best, start))


def _offered(
    routes: Plan, to: Plan, time_limit: float, stop: threading.Event | None
) -> Plan | None:
    """One plan's routes, mended to suit the other's scenario, if they are cheaper there."""
    if to.status != "optimal":
        with suppress(DocklineError):
            search = partial(solve, method="search", time_limit=time_limit, stop=stop)
            plan = search(to.scenario, start=routes, now=to.now)
            if plan.cost.total < to.cost.total - SAME_COST:
                return with_higher_bound(plan, to)
    return None
