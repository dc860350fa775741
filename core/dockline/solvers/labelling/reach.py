"""The least travel between the depot and each retailer. With a matrix, a detour may be shorter."""

from typing import NamedTuple

import numpy as np

from dockline.model import Scenario
from dockline.model.arrays import Floats
from dockline.solvers.compiled import allocating_kernel


class Reach(NamedTuple):
    """By place, over every route that there could be."""

    minutes: Floats  # from leaving the depot to arriving
    outward: Floats  # distance from the depot
    homeward: Floats  # distance to the depot
    horizon: float  # no route need serve a stop later than this


def reach_of(scenario: Scenario) -> Reach:
    arrays = scenario.arrays
    minutes, outward, homeward = arrays.duration[0], arrays.distance[0], arrays.distance[:, 0]
    # Between coordinates the straight way is the shortest, which saves time on a large day.
    if scenario.distances is not None or scenario.durations is not None:
        no_delay = np.zeros_like(arrays.service)
        minutes = shortest_paths(arrays.duration, arrays.service, False)
        outward = shortest_paths(arrays.distance, no_delay, False)
        homeward = shortest_paths(arrays.distance, no_delay, True)
    last_wait = max(arrays.production_start + arrays.processing.sum(), arrays.opens.max())
    longest_trip = (arrays.service + arrays.duration.max(axis=1)).sum()
    return Reach(minutes.copy(), outward.copy(), homeward.copy(), float(last_wait + longest_trip))


@allocating_kernel
def shortest_paths(lengths: Floats, delay: Floats, homeward: bool) -> Floats:
    """Dijkstra's lengths from the depot, or to it, where passing through a place adds its delay."""
    shortest = np.full(len(lengths), np.inf)
    settled = np.zeros(len(lengths), np.bool_)
    shortest[0], nearest = 0.0, 0
    for _ in range(len(lengths)):
        here, least = nearest, np.inf
        settled[here] = True
        for place in range(len(lengths)):
            if not settled[place]:
                leg = lengths[place, here] if homeward else lengths[here, place]
                shortest[place] = min(shortest[place], shortest[here] + delay[here] + leg)
                if shortest[place] < least:
                    nearest, least = place, shortest[place]
    return shortest
