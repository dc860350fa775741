"""Raising the bound, stage by stage, until it meets the best plan or the run is over."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, takewhile

from dockline.errors import InputError
from dockline.model import Batch, Plan, Scenario, evaluate
from dockline.model.plan import is_proven
from dockline.solvers.labelling.alarm import Alarm, alarm_for
from dockline.solvers.labelling.relax import relax, with_penalties_at_most
from dockline.solvers.lagrangian.fleet import fewest_trips
from dockline.solvers.lagrangian.generation import Generation
from dockline.solvers.lagrangian.pricing.rounds import RoutePricing
from dockline.solvers.lagrangian.pricing.sizes import sizes_for_routes, sizes_within
from dockline.solvers.lagrangian.proof.deepening import can_prove, deepen
from dockline.solvers.lagrangian.quick import quick_bound
from dockline.solvers.lagrangian.relaxation import Arc, Relaxation
from dockline.solvers.lagrangian.walking import Walking
from dockline.solvers.run import Outcome, Run

# Beyond these, a round of pricing takes too much time or memory to be of use.
_MAX_WALK_RETAILERS, _MAX_ROUTE_RETAILERS, _MAX_CUT_RETAILERS = 2500, 600, 300
_MAX_WALK_STATES, _MAX_ROUTE_STATES, _MAX_TIMED_STATES = 700_000, 300_000, 250_000
# With no more retailers, routes are priced so soon that these walks would only delay them.
_TOO_FEW_FOR_BANDS, _TOO_FEW_FOR_TIMES = 150, 400
_WALK_CELLS = 50
_STEEPEST = 1e4  # plans' costs a minute: a steeper penalty would magnify rounding errors in times
_ITERATIONS_A_ROUND = 100  # when work is counted, each stage gets a round for so many


class Ascent:
    """`bound` is proven at every moment. A plan in hand only guides the work."""

    def __init__(self, scenario: Scenario, batches: Sequence[Batch] | None) -> None:
        self.scenario, self.day = scenario, relax(scenario)
        self.plan: Plan | None = None  # the best known, which a proof may improve
        self.offer(batches)
        self.bound = quick_bound(self.day)
        cost = self.plan.cost.total if self.plan else self.bound
        routes = len(self.plan.routes) if self.plan else fewest_trips(self.day)
        if 0 < cost < math.inf:
            self.day = with_penalties_at_most(self.day, _STEEPEST * cost)
        self._relaxation = Relaxation(self.day, cost if 0 < cost < math.inf else 1.0, routes)
        self._generation: Generation | None = None

    @property
    def uses(self) -> dict[Arc, float]:
        """The fractional plan, once routes have been priced."""
        return self._generation.master.uses if self._generation else {}

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.plan.batches if self.plan else None, self.bound)

    def is_settled(self, run: Run) -> bool:
        """Whether some plan is proven best, or there is proven to be none."""
        return self.bound == math.inf or is_proven(self._cost(run), self.bound)

    def offer(self, batches: Sequence[Batch] | None) -> None:
        """Keep the batches, if they are a plan and the cheapest so far."""
        with suppress(InputError):
            plan = None if batches is None else evaluate(self.scenario, batches)
            if plan and (not self.plan or plan.cost.total < self.plan.cost.total):
                self.plan = plan

    def climb(self, run: Run) -> None:
        run.report(bound=self.bound)
        rounds = math.ceil(run.iterations / _ITERATIONS_A_ROUND) if run.iterations else None
        with alarm_for(run) as alarm:
            stages = takewhile(lambda _: not run.over, self._stages(run, alarm, rounds))
            for bound in chain.from_iterable(islice(stage, rounds) for stage in stages):
                self.bound = max(self.bound, bound)
                run.report(bound=self.bound)
                if run.over or self.is_settled(run):
                    return

    def _cost(self, run: Run) -> float:
        """Of the best plan known here, or to a search that runs meanwhile."""
        own = self.plan.cost.total if self.plan else math.inf
        return own if run.board.cost is None else min(own, run.board.cost)

    def _stages(self, run: Run, alarm: Alarm, rounds: int | None) -> Iterator[Iterator[float]]:
        """Each stage gives a proven bound after each round of its work."""
        day, relaxation = self.day, self._relaxation
        if day.size > _MAX_WALK_RETAILERS or not relaxation.vehicles or self.bound == math.inf:
            return
        walking = Walking(relaxation, self.plan, run, alarm)
        coarse, fine = sizes_within(day, _WALK_CELLS), sizes_for_routes(day, self.plan)
        if coarse.states <= _MAX_WALK_STATES:
            yield walking.with_free_production(coarse)
        walking.price_production()
        sizes = fine if fine.states <= _MAX_WALK_STATES else coarse
        if day.size > _TOO_FEW_FOR_BANDS and sizes.states <= _MAX_WALK_STATES:
            yield walking.in_bands(sizes)
        if day.size > _TOO_FEW_FOR_TIMES and day.time_matters and fine.states <= _MAX_TIMED_STATES:
            yield walking.timed(fine, self.bound, rounds)
        if day.size > _MAX_ROUTE_RETAILERS or fine.states > _MAX_ROUTE_STATES:
            return
        pricing = RoutePricing(relaxation, fine, alarm, run.workers)
        self._generation = generation = Generation(pricing, self.plan, walking.multipliers)
        yield generation.converge()
        yield self._with_pools(generation, run, insist=False)
        if day.size <= _MAX_CUT_RETAILERS:
            yield generation.cut()
        yield self._with_pools(generation, run, insist=not run.iterations)

    def _with_pools(self, generation: Generation, run: Run, *, insist: bool) -> Iterator[float]:
        if generation.best and can_prove(self.scenario):
            pricing, tally = generation.pricing, generation.best
            yield from deepen(
                pricing, tally, self.bound, lambda: self._cost(run), self.offer, run, insist=insist
            )
