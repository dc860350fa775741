"""Raising the bound with walks in the place of routes, by a bundle method."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from dockline.model import Plan
from dockline.model.arrays import Floats
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.lagrangian.guesses import first_multipliers, with_production_priced
from dockline.solvers.lagrangian.master import Master
from dockline.solvers.lagrangian.pricing.rounds import price_walks, threads_for
from dockline.solvers.lagrangian.pricing.sizes import Sizes
from dockline.solvers.lagrangian.pricing.tally import Tally
from dockline.solvers.lagrangian.pricing.timed import TimedPricing
from dockline.solvers.lagrangian.relaxation import Relaxation
from dockline.solvers.lagrangian.workstation import WALK_PERIODS
from dockline.solvers.run import Run

_FIRST_STEP, _LEAST_STEP, _MOST_STEP = 0.12, 0.02, 2.0  # in costs of an order
_LONGER, _SHORTER = 1.35, 0.8
_RETAILERS_A_ROUND = 250  # a proof takes an estimate's time, and as long again for each so many


class _Pace(NamedTuple):
    period_step: float
    settled: float  # the share of the cost that may be left to gain
    rounds: int  # at least, since the first steps are too short to promise much


_FREE, _BANDED, _TIMED = _Pace(0, 0.01, 1), _Pace(2, 0.001, 10), _Pace(12, 0.001, 24)


class Walking:
    """Each stage gives a proven bound after each round, and leaves its best multipliers."""

    def __init__(self, relaxation: Relaxation, plan: Plan | None, run: Run, alarm: Alarm) -> None:
        self._relaxation, self._plan, self._run, self._alarm = relaxation, plan, run, alarm
        self.multipliers, self._began = first_multipliers(relaxation), time.monotonic()

    def with_free_production(self, sizes: Sizes) -> Iterator[float]:
        return self._bundle(partial(self._untimed, sizes), _FREE)

    def price_production(self) -> None:
        """Guess the price of production time from the plan."""
        if (plan := self._plan) and self._relaxation.periods:
            self.multipliers = with_production_priced(self._relaxation, self.multipliers, plan)

    def in_bands(self, sizes: Sizes) -> Iterator[float]:
        return self._bundle(partial(self._untimed, sizes), _BANDED)

    def timed(self, sizes: Sizes, to_beat: float, rounds: int | None = None) -> Iterator[float]:
        """Steer by estimates while that pays and leaves time, or the last round, for a proof."""
        relaxation, run, plan = self._relaxation, self._run, self._plan
        if run.seconds_left < time.monotonic() - self._began and not run.iterations:
            return  # it needs longer than the stages before it, and a search can use the core
        if plan and plan.routes:  # the slots need cover only a usual trip
            trips = [route.return_time - route.ready for route in plan.routes]
            sizes = sizes._replace(trip_minutes=float(np.mean(trips)))
        pricing = TimedPricing(relaxation, sizes, self._alarm, threads_for(run.workers))
        reserve = 2 + relaxation.day.size / _RETAILERS_A_ROUND
        best, began = -math.inf, time.monotonic()
        for estimate in islice(self._bundle(pricing.estimate, _TIMED), rounds and rounds - 1):
            yield to_beat
            best, seconds, began = max(best, estimate), time.monotonic() - began, time.monotonic()
            if run.seconds_left < reserve * seconds and not run.iterations:
                break
        if best > to_beat and (tally := pricing.prove(self.multipliers)):
            yield tally.bound

    def _untimed(self, sizes: Sizes, multipliers: Floats) -> Tally | None:
        rates = multipliers[self._relaxation.period_rows].reshape(-1, WALK_PERIODS)
        rates[:] = rates[:, -1:]  # walks pay a band's last rate, so a higher one only costs
        prices = self._relaxation.prices(multipliers)
        return price_walks(self._relaxation, sizes, prices, self._alarm, self._run.workers)

    def _bundle(self, price: Callable[[Floats], Tally | None], pace: _Pace) -> Iterator[float]:
        """Every step is taken from the best multipliers so far."""
        relaxation, multipliers = self._relaxation, self.multipliers
        master = Master(relaxation, self._plan, pace.period_step, tied=True)
        best, step = -math.inf, _FIRST_STEP
        for rounds in count(1):
            if not (tally := price(multipliers)):
                return
            bound = tally.bound
            step = min(max(step * (_LONGER if bound > best else _SHORTER), _LEAST_STEP), _MOST_STEP)
            if bound > best:
                best, self.multipliers = bound, multipliers
            yield bound
            master.add(tally.arcs, multipliers)
            multipliers = master.step_from(self.multipliers, step * relaxation.order_cost)
            promise = relaxation.prices(multipliers).total
            if promise - best <= pace.settled * relaxation.cost and rounds >= pace.rounds:
                return
            if step == _LEAST_STEP:
                return  # many steps in a row have failed
