"""Running one solver on one scenario, and checking what it returns."""

import importlib
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import dockline
from benchmarks.measure import in_fresh_process
from benchmarks.peers.cases import Case
from dockline.model import Batch, Plan, Scenario, evaluate
from dockline.model.batch import trips_by_vehicle
from dockline.model.plan import is_proven

SEQUENCING_SECONDS = 1.0  # a gift to the peers: it is not on their clock


class Peer(NamedTuple):
    title: str
    package: str
    function: str  # in this package's with_<package>.py
    takes_rules: bool = True  # a depot's


PEERS = {
    "pyvrp-routing": Peer("PyVRP, routing first", "pyvrp", "routing_first"),
    "pyvrp-release": Peer("PyVRP, release times", "pyvrp", "release_times"),
    "ortools": Peer("OR-Tools", "ortools", "solve", takes_rules=False),
}


class Contender(NamedTuple):
    """A peer, or else Dockline with one of its methods."""

    time_limit: float
    cores: int = 1
    method: str = "search"
    peer: Peer | None = None

    @property
    def title(self) -> str:
        name = self.peer.title if self.peer else f"Dockline `{self.method}`"
        return f"{name}, {self.time_limit:g} s" + (f", {self.cores} cores" * (self.cores > 1))


class Result(NamedTuple):
    cost: float
    bound: float | None
    seconds: float

    @property
    def proven(self) -> bool:
        return is_proven(self.cost, self.bound)


def run(contender: Contender, case: Case, seed: int) -> Result | None:
    """None if it found no plan. A plan that breaks a rule, or a false bound, raises."""
    if contender.peer is None:
        return _run_dockline(contender, case, seed)
    # Apart from us, because OR-Tools carries its own copy of SCIP.
    arguments = contender.peer, case.scenario, contender.time_limit, seed
    batches, seconds = in_fresh_process(_run_peer, *arguments)
    if batches is None:
        return None
    return Result(best_sequence(case.scenario, batches).cost.total, None, seconds)


def best_sequence(scenario: Scenario, batches: Sequence[Batch]) -> Plan:
    """The same routes, in the best production order that the search finds, and best timed."""
    start, every_route = evaluate(scenario, batches), range(len(batches))
    # What the peer left out is free to leave out here, so that the search serves none of it.
    orders = (
        r if r.id in start.route_of else replace(r, skip_penalty=0) for r in scenario.retailers
    )
    served = replace(scenario, retailers=tuple(orders))
    plan = dockline.solve(
        served, method="search", start=start, pinned=every_route, time_limit=SEQUENCING_SECONDS
    )
    if _days(plan.batches) != _days(batches):
        raise AssertionError("sequencing changed a peer's routes")
    return evaluate(scenario, plan.batches)


def _days(batches: Sequence[Batch]) -> set[frozenset[object]]:
    """Which routes each vehicle drives."""
    days = trips_by_vehicle(batches)
    return {frozenset((batches[k].vehicle, batches[k].stops) for k in trips) for trips in days}


def _run_dockline(contender: Contender, case: Case, seed: int) -> Result | None:
    try:
        plan = dockline.solve(
            case.scenario,
            method=contender.method,
            time_limit=contender.time_limit,
            workers=contender.cores,
            seed=seed,
        )
    except dockline.NoPlanError:
        return None
    bound = plan.lower_bound
    if bound is not None and case.known is not None and bound > case.known * (1 + 1e-6) + 0.01:
        raise AssertionError(f"{case.name}: the bound {bound} is above the known {case.known}")
    return Result(evaluate(case.scenario, plan.batches).cost.total, bound, plan.seconds)


def _run_peer(
    peer: Peer, scenario: Scenario, time_limit: float, seed: int
) -> tuple[list[Batch] | None, float]:
    solve = getattr(importlib.import_module(f"{__package__}.with_{peer.package}"), peer.function)
    began = time.monotonic()
    return solve(scenario, time_limit, seed), time.monotonic() - began
