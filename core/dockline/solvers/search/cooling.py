"""The annealing schedule, in time or in counted rounds. Progress runs from 0 to 1."""

import time
from collections.abc import Callable

from dockline.solvers.run import Run
from dockline.solvers.search import tuning
from dockline.solvers.search.chain import Chain

_SLICE_SECONDS = 0.02  # between looks at the clock
_SLICE_ROUNDS = 200
_STEPS = 100  # the heat falls in at least this many steps
_QUENCH = 0.03  # the last share of a run, in which the heat falls to nothing


class Cooling:
    def __init__(self, run: Run, retailers: int) -> None:
        self.run, self.retailers = run, retailers
        self._began, self._seconds = time.monotonic(), max(run.seconds_left, 1e-9)

    def heat(self, progress: float) -> float:
        """The temperature, as a share of the mean cost of a stop."""
        heat: float = tuning.HOT * (tuning.COLD / tuning.HOT) ** progress
        crowding: float = min(1.0, tuning.CROWDED / self.retailers) ** 0.5
        return heat * crowding * min(1.0, (1 - progress) / _QUENCH)

    def share_of(self, rounds: int, seconds: float) -> float:
        """The progress that these rounds make, or these seconds if the run is timed."""
        return rounds / self.run.iterations if self.run.iterations else seconds / self._seconds

    def cool(self, chain: Chain, progress: float, goal: float, until: Callable[[], bool]) -> float:
        """Run a chain in short slices, to the goal or until told. Return the progress reached."""
        rounds = 8
        while True:
            if counted := self.run.iterations:
                done, due = round(progress * counted), round(goal * counted)
                rounds = min(_SLICE_ROUNDS, counted // _STEPS + 1, due - done)
                chain.anneal(rounds, self.heat(progress))
                progress = goal if done + rounds == due else (done + rounds) / counted
            else:
                rounds = self._timed_slice(chain, rounds, progress)
                progress = min(1.0, (time.monotonic() - self._began) / self._seconds)
            self.run.report(cost=chain.cost)
            if progress >= goal or self.run.over or until():
                return progress

    def _timed_slice(self, chain: Chain, rounds: int, progress: float) -> int:
        """Run the rounds, and return how many will fill the next slice."""
        began = time.monotonic()
        chain.anneal(rounds, self.heat(progress))
        took = max(time.monotonic() - began, 1e-6)
        return max(1, int(rounds * min(4.0, min(_SLICE_SECONDS, self._seconds / _STEPS) / took)))
