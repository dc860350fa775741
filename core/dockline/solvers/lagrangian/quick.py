"""A bound that needs no pricing: the fleet's cost, radial distance and unavoidable lateness."""

import numpy as np

from dockline.model import Arrays
from dockline.model.arrays import Floats
from dockline.solvers.labelling.reach import Reach
from dockline.solvers.lagrangian.fleet import ROUNDING, cheapest_cover, useful_vehicles

_LATENESS_STEPS = 40


def quick_bound(arrays: Arrays, reach: Reach) -> float:
    """Vehicles and penalties are separate parts of the cost, so their bounds add up."""
    rate = arrays.cost_per_distance[useful_vehicles(arrays)].min()
    radial = cost_shares(arrays, reach, np.zeros_like(arrays.fixed_cost)).sum()
    round_trip = (reach.outward + reach.homeward).max()
    travel = max(radial, rate * round_trip, rate * _shortest_legs(arrays))
    vehicles = max(
        cheapest_cover(arrays, arrays.fixed_cost) + travel,
        cost_shares(arrays, reach, arrays.fixed_cost).sum(),
    )
    return float(vehicles + least_lateness(arrays, reach)) * (1 - ROUNDING)


def cost_shares(arrays: Arrays, reach: Reach, fixed_cost: Floats) -> Floats:
    """By place, the order's share of the cheapest full vehicle that goes there and back.

    No route is shorter than the round trip to any of its stops, so it costs their shares or more.
    """
    shares, round_trip = np.full_like(arrays.demand, np.inf), reach.outward + reach.homeward
    for vehicle in useful_vehicles(arrays):
        capacity = min(arrays.capacity[vehicle], arrays.demand.sum())
        trip = fixed_cost[vehicle] + arrays.cost_per_distance[vehicle] * round_trip
        share = trip * arrays.demand / (capacity or 1.0)
        np.minimum(shares, share, out=shares, where=arrays.demand <= capacity)
    return shares


def least_lateness(arrays: Arrays, reach: Reach) -> float:
    """A bound on the late penalties if each order were driven straight there once it is made.

    For any weight between 0 and its late penalty, an order pays at least that weight times its
    signed lateness. Smith's rule minimises their sum, and subgradient steps tune the weights.
    """
    due = np.isfinite(arrays.closes) & (arrays.late > 0)
    late, work = arrays.late[due], arrays.processing[due]
    slack = (arrays.closes - reach.minutes - arrays.production_start)[due]
    best, share = float(late @ np.maximum(0, work - slack)), np.ones_like(late)
    for step in range(_LATENESS_STEPS if work.any() else 0):
        weight, lateness = share * late, -slack
        order = np.argsort(
            np.divide(-weight, work, out=np.full_like(work, -np.inf), where=work > 0)
        )
        lateness[order] += np.cumsum(work[order])
        best = max(best, float(weight @ lateness))
        share = np.clip(share + lateness / work.sum() * 0.85**step, 0, 1)
    return best


def _shortest_legs(arrays: Arrays) -> float:
    """Some vehicle leaves the depot, and one leaves each retailer."""
    return float(
        sum(
            min(row[:place].min(initial=np.inf), row[place + 1 :].min(initial=np.inf))
            for place, row in enumerate(arrays.distance)
        )
    )
