"""The best real plan so far. Only the evaluator's cost counts, never SCIP's."""

import math

from dockline.model import Batch, Scenario, evaluate
from dockline.model.check import assignment_faults
from dockline.solvers.run import Outcome, Run


class Incumbent:
    """The cheapest plan and the highest bound that have been offered, reported as they move."""

    def __init__(self, scenario: Scenario, run: Run) -> None:
        self.batches: tuple[Batch, ...] | None = None
        self.cost = math.inf
        self.bound = 0.0
        self._scenario = scenario
        self._run = run

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.batches, self.bound)

    def offer(self, batches: tuple[Batch, ...] | None) -> None:
        """Keep the batches if they are a plan, and a cheaper one."""
        if batches and not assignment_faults(self._scenario, batches):
            cost = evaluate(self._scenario, batches).cost.total
            if cost < self.cost:
                self.batches, self.cost = batches, cost
                self._run.report(cost=cost)

    def raise_bound(self, bound: float) -> None:
        """A bound above a real plan can only be SCIP's numerical trouble, so it proves nothing."""
        if bound <= self.cost:
            self.bound = max(self.bound, bound)
        self._run.report(bound=self.bound)
