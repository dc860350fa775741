"""OR-Tools' routing library as a peer, with soft windows and the workstation in its model.

The vehicles stand in a queue at the workstation. Each leaves once its own orders and those of all
before it are made, so to choose a vehicle is to choose a turn. OR-Tools cannot foresee what a move
does to later turns, and searches that model slowly. So it first drafts routes with each turn at a
fixed time, and then improves the draft in the full model.
"""

import itertools
import time
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver.routing_enums_pb2 import (
    FirstSolutionStrategy,
    LocalSearchMetaheuristic,
)

from benchmarks.peers.shared import Whole, in_whole_numbers, most_urgent_first
from dockline.model import Arrays, Batch, Scenario

DRAFT_SHARE = 0.6
ROOM = 1.4  # capacity in the queue over total demand: every idle vehicle slows the search
EXTRA_VEHICLES = 12


def solve(scenario: Scenario, seconds: float, seed: int) -> list[Batch] | None:
    began = time.monotonic()
    arrays, numbers = scenario.arrays, in_whole_numbers(scenario.arrays)
    rough = Model(numbers, interleaved_queue(arrays), seed)
    rough.assume_steady_production()
    draft = rough.search(until=began + DRAFT_SHARE * seconds)
    if draft is None:
        return None
    turns = with_spare_turns(arrays, most_urgent_first(arrays, draft))
    full = Model(numbers, [turn.vehicle for turn in turns], seed)
    full.add_workstation()
    return full.search(until=began + seconds, start=turns) or draft


def interleaved_queue(arrays: Arrays) -> list[int]:
    """Vehicles with room for everything, each type spread evenly over the day."""
    types = len(arrays.capacity)
    for share in np.linspace(1 / types, 1, types):  # a type with few vehicles leaves more to others
        wanted = np.ceil(share * ROOM * arrays.demand.sum() / arrays.capacity)
        counts = np.minimum(arrays.available, wanted + EXTRA_VEHICLES // types).astype(int)
        if counts @ arrays.capacity >= ROOM * arrays.demand.sum():
            break
    turns = [((k + 0.5) / count, v) for v, count in enumerate(counts) for k in range(count)]
    return [vehicle for _, vehicle in sorted(turns)]


def with_spare_turns(arrays: Arrays, draft: Sequence[Batch]) -> list[Batch]:
    """The draft with an empty vehicle before and after each route, while the fleet has any."""
    used = np.bincount([batch.vehicle for batch in draft], minlength=len(arrays.available))
    left = arrays.available - used
    spares = (Batch(v, ()) for k in range(left.max()) for v in range(len(left)) if k < left[v])
    pairs = itertools.zip_longest(itertools.islice(spares, len(draft) + 1), draft)
    return [turn for pair in pairs for turn in pair if turn is not None]


class Model:
    """Vehicles, capacities and windows. `queue` holds the vehicle type of each turn."""

    def __init__(self, numbers: Whole, queue: Sequence[int], seed: int) -> None:
        self.numbers, self.queue = numbers, queue
        self.indices = pywrapcp.RoutingIndexManager(len(numbers.demand), len(queue), 0)
        self.routing = pywrapcp.RoutingModel(self.indices)
        self.routing.solver().ReSeed(seed)
        self._add_vehicles()
        self.clock = self._add_windows()

    def _add_vehicles(self) -> None:
        numbers, routing = self.numbers, self.routing
        costs = [
            routing.RegisterTransitMatrix((numbers.distance * rate).tolist())
            for rate in numbers.cost_per_distance
        ]
        for turn, vehicle in enumerate(self.queue):
            routing.SetArcCostEvaluatorOfVehicle(costs[vehicle], turn)
            routing.SetFixedCostOfVehicle(int(numbers.fixed_cost[vehicle]), turn)
        demand = routing.RegisterUnaryTransitVector(numbers.demand.tolist())
        capacities = numbers.capacity[list(self.queue)].tolist()
        routing.AddDimensionWithVehicleCapacity(demand, 0, capacities, True, "load")

    def _add_windows(self) -> Any:
        numbers, routing = self.numbers, self.routing
        legs = routing.RegisterTransitMatrix((numbers.duration + numbers.service[:, None]).tolist())
        routing.AddDimension(legs, numbers.horizon, numbers.horizon, False, "time")
        clock = routing.GetDimensionOrDie("time")
        for place in range(1, len(numbers.demand)):
            index = self.indices.NodeToIndex(place)
            # Waiting is free, so it always waits; the evaluator serves early where that pays.
            clock.CumulVar(index).SetMin(int(numbers.opens[place]))
            if numbers.closes[place] < numbers.horizon:
                clock.SetCumulVarSoftUpperBound(
                    index, int(numbers.closes[place]), int(numbers.late[place])
                )
        return clock

    def assume_steady_production(self) -> None:
        work, turns = int(self.numbers.processing.sum()), len(self.queue)
        for turn in range(turns):
            self.clock.CumulVar(self.routing.Start(turn)).SetMin(work * (turn + 1) // turns)

    def add_workstation(self) -> None:
        routing, solver = self.routing, self.routing.solver()
        total = int(self.numbers.processing.sum())
        processing = routing.RegisterUnaryTransitVector(self.numbers.processing.tolist())
        routing.AddDimension(processing, 0, total, True, "work")
        work, ready = routing.GetDimensionOrDie("work"), solver.IntConst(0)
        for turn in range(len(self.queue)):
            ready = (ready + work.CumulVar(routing.End(turn))).Var()
            solver.Add(self.clock.CumulVar(routing.Start(turn)) >= ready)

    def search(self, until: float, start: Sequence[Batch] = ()) -> list[Batch] | None:
        routing, parameters = self.routing, pywrapcp.DefaultRoutingSearchParameters()
        parameters.first_solution_strategy = FirstSolutionStrategy.LOCAL_CHEAPEST_COST_INSERTION
        parameters.local_search_metaheuristic = LocalSearchMetaheuristic.TABU_SEARCH
        parameters.time_limit.FromMilliseconds(max(1, round(1000 * (until - time.monotonic()))))
        routing.CloseModelWithParameters(parameters)
        if start:
            routes = [[self.indices.NodeToIndex(place) for place in turn.stops] for turn in start]
            first = routing.ReadAssignmentFromRoutes(routes, True)
            solution = first and routing.SolveFromAssignmentWithParameters(first, parameters)
        else:
            solution = routing.SolveWithParameters(parameters)
        if not solution:
            return None
        batches = (Batch(v, self._stops(solution, turn)) for turn, v in enumerate(self.queue))
        return [batch for batch in batches if batch.stops]

    def _stops(self, solution: Any, turn: int) -> tuple[int, ...]:
        stops, index = [], self.routing.Start(turn)
        while not self.routing.IsEnd(index := solution.Value(self.routing.NextVar(index))):
            stops.append(self.indices.IndexToNode(index))
        return tuple(stops)
