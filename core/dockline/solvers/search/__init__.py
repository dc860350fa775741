"""Ruin and recreate with annealing, a chain for each core."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from dockline.model import Batch, Depot, Point, Retailer, Scenario, VehicleType
from dockline.solvers.run import Outcome, Run
from dockline.solvers.search.chain import Chain
from dockline.solvers.search.day import make_day
from dockline.solvers.search.tuning import TUNING

_SLICE_SECONDS = 0.03


def solve(scenario: Scenario, run: Run) -> Outcome:
    day = make_day(scenario.arrays)
    chains = [Chain(day, TUNING, s) for s in np.random.SeedSequence(run.seed).spawn(run.workers)]
    with ThreadPoolExecutor(run.workers) as pool:
        list(pool.map(lambda chain: _cool(chain, run), chains))
    whole = [chain for chain in chains if chain.is_whole]
    return Outcome(min(whole, key=lambda chain: chain.cost).batches if whole else None)


def _cool(chain: Chain, run: Run) -> None:
    chain.begin(run.start, run.pinned)
    heat, done, rounds = TUNING.hot, 0, 20
    while True:
        began = time.monotonic()
        if run.iterations:
            rounds = min(rounds, run.iterations - done)
            heat = chain.anneal(rounds, heat, (TUNING.cold / TUNING.hot) ** (1 / run.iterations))
        else:
            chain.anneal(rounds, heat, 1.0)
        done, took = done + rounds, max(time.monotonic() - began, 1e-5)
        run.report(cost=chain.cost if chain.is_whole else None)
        if run.over or done == run.iterations:
            return
        if not run.iterations:
            heat *= (TUNING.cold / heat) ** (took / (took + run.seconds_left))
        seconds = min(_SLICE_SECONDS, run.seconds_left / 4)
        rounds = max(1, int(rounds * min(4, seconds / took)))


@cache
def warm_up() -> None:
    retailers = tuple(Retailer(id=str(k), position=Point(k, 1), demand=1) for k in range(3))
    fleet = (VehicleType(name="van", capacity=2),)
    scenario = Scenario(retailers=retailers, fleet=fleet, depot=Depot(position=Point(0, 0)))
    solve(scenario, Run(deadline=np.inf, iterations=1, start=(Batch(0, (1,)),)))
