"""Planning a changed scenario from the plan that it was branched from."""

import threading
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dockline.model import Plan, Scenario
from dockline.solvers import solve
from dockline.solvers.run import Progress


class Branch(NamedTuple):
    parent: Plan
    plan: Plan


def plan_branch(
    parent: Scenario,
    changed: Scenario,
    start: Plan | None,
    *,
    time_limit: float,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Branch:
    """The parent's plan is where the search begins, so a relaxed scenario never looks dearer.

    Unless `start` is a plan of the parent as it now stands, the parent is planned first.
    """
    plan = partial(solve, time_limit=time_limit, stop=stop)
    if start is None or start.scenario.fingerprint != parent.fingerprint:
        start = plan(parent, start=start)
    return Branch(start, plan(changed, start=start, progress=progress))
