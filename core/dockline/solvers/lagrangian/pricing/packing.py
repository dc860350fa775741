"""A walk's cost and its next stop in 32 bits, so that one comparison picks both.

The processor makes many of those at once. Costs are rounded down to whole units, and capped.
"""

import numpy as np
from numpy.typing import NDArray

from dockline.model.arrays import Floats
from dockline.solvers.labelling.day import Network
from dockline.solvers.lagrangian.pricing.subproblem import Subproblem

Packed = NDArray[np.int32]

STOP_BITS = 12
PLACES = 1 << STOP_BITS  # more than `ascent` ever prices
DEAREST = (1 << 30 - STOP_BITS) - 1  # in units; a dearer leg or walk counts as this


def unit_for(network: Network, sub: Subproblem) -> float:
    """So large that no walk gains half the cap, and one that was capped misses the cutoff."""
    most_gain = sub.room * (sub.prize[1:] / sub.size[1:]).max(initial=0)
    span = most_gain + abs(sub.charge) + abs(sub.cutoff) + np.median(network.travel[1:, 0])
    return float(2 * span / DEAREST) or 1.0


def pack(costs: Floats, unit: float) -> Packed:
    """With the depot as the next stop. A gain too large for any walk to have is cut to the cap."""
    units: Packed = np.floor((costs / unit).clip(-DEAREST, DEAREST)).astype(np.int32)
    return units * PLACES
