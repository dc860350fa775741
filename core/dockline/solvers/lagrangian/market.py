"""Pricing is split into markets: the routes of one vehicle type that are ready in one band."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats, Ints
from dockline.solvers.lagrangian.fleet import ROUNDING, useful_vehicles
from dockline.solvers.lagrangian.relaxation import Prices, Relaxation
from dockline.solvers.lagrangian.sizes import Sizes, most_carried
from dockline.solvers.lagrangian.workstation import Band, split_into_bands

# Within a band, the price of a route's work may stray by this share of a route's cost.
_BAND_TOLERANCE = 0.1


class Market(NamedTuple):
    """A route's reduced cost is its charge, travel, penalties and workstation, less its prizes."""

    vehicle: int
    band: Band
    size: Ints  # by place
    prize: Floats  # by place: the multiplier, less the order's work at the band's rate
    soonest: Floats  # by place: no route of the band arrives before this
    room: int
    capacity: float
    cost_per_distance: float
    charge: float  # the fixed cost, less what the fleet's rules pay for the vehicle
    cutoff: float  # routes whose reduced cost is this or more are of no interest


def markets(relaxation: Relaxation, sizes: Sizes, prices: Prices) -> Iterator[Market]:
    """Every route of some best plan is in one of these."""
    arrays, total_work = relaxation.arrays, relaxation.total_work
    most_work = np.minimum(most_carried(arrays, arrays.processing), total_work)
    tolerance = _BAND_TOLERANCE * relaxation.route_cost
    for vehicle in useful_vehicles(arrays):
        if not sizes.room[vehicle]:
            continue
        work = float(most_work[vehicle])
        for band in split_into_bands(prices.potential, total_work, work, tolerance):
            yield Market(
                vehicle=vehicle,
                band=band,
                size=sizes.of_order,
                prize=prices.prize - band.rate * arrays.processing,
                soonest=arrays.production_start + band.start + relaxation.reach.minutes,
                room=int(sizes.room[vehicle]),
                capacity=float(arrays.capacity[vehicle]) * (1 + ROUNDING),
                cost_per_distance=float(arrays.cost_per_distance[vehicle]),
                charge=float(prices.charge[vehicle]),
                cutoff=relaxation.margin,
            )
