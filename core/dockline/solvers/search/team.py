"""Annealing chains that cool together, one for each core, and follow the best from time to time."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from dockline.model import Batch, Scenario
from dockline.solvers.run import Run
from dockline.solvers.search.chain import Chain
from dockline.solvers.search.day import make_day
from dockline.solvers.search.tuning import TUNING

_SLICE_SECONDS = 0.02  # between looks at the clock
_MEETINGS = (0.5, 0.6, 0.7, 0.8, 0.9)  # shares of the run


class Search:
    """A search that can be advanced in stages. Its progress runs from 0 to 1, in time or rounds."""

    def __init__(self, scenario: Scenario, run: Run) -> None:
        day = make_day(scenario.arrays, run.release)
        self.run, self.progress = run, 0.0
        seeds = np.random.SeedSequence(run.seed).spawn(run.workers)
        self.chains = [Chain(day, TUNING, seed) for seed in seeds]
        first, *others = self.chains
        first.begin(run.start, run.pinned)
        for chain in others:
            chain.follow(first)
        self._report(first)
        self._began, self._seconds = time.monotonic(), run.seconds_left

    @property
    def cost(self) -> float:
        return self._leader.cost if self._leader.is_whole else math.inf

    @property
    def batches(self) -> tuple[Batch, ...] | None:
        return self._leader.batches if self._leader.is_whole else None

    def advance(
        self, goal: float, workers: int | None = None, until: Callable[[], bool] = lambda: False
    ) -> None:
        """Cool to the goal, or until told, on all the run's workers or on fewer."""
        with ThreadPoolExecutor(self.run.workers) as pool:
            for meeting in [*(m for m in _MEETINGS if self.progress < m < goal), goal]:
                self.chains.sort(key=Chain.rank)
                if self.progress >= _MEETINGS[0]:
                    for leader, chain in zip(
                        self.chains[: len(self.chains) // 2], self.chains[::-1], strict=False
                    ):
                        chain.follow(leader)
                stages = [pool.submit(self._cool, c, meeting, until) for c in self.chains[:workers]]
                self.progress = min(stage.result() for stage in stages)
                if self.run.over or until():
                    return

    @property
    def _leader(self) -> Chain:
        return min(self.chains, key=Chain.rank)

    def _cool(self, chain: Chain, goal: float, until: Callable[[], bool]) -> float:
        """Run one chain in short slices, and return the progress that it reached."""
        counted = self.run.iterations
        done, rounds = round(self.progress * (counted or 0)), 16
        while True:
            began = time.monotonic()
            if counted:
                rounds = min(rounds, round(goal * counted) - done)
                chain.anneal(rounds, done, counted)
                done += rounds
                progress = goal if done == round(goal * counted) else done / counted
            else:
                chain.anneal(rounds, self._elapsed() * 1e9, 1e9)
                progress = self._elapsed()
            self._report(chain)
            if progress >= goal or self.run.over or until():
                return progress
            took = max(time.monotonic() - began, 1e-6)
            seconds = min(_SLICE_SECONDS, self._seconds / 100)
            rounds = max(1, int(rounds * min(4.0, seconds / took)))

    def _elapsed(self) -> float:
        return min(1.0, (time.monotonic() - self._began) / max(self._seconds, 1e-9))

    def _report(self, chain: Chain) -> None:
        self.run.report(cost=chain.cost if chain.is_whole else None)
