"""Random numbers for kernels. Each draft has its own stream, so threads cannot disturb a seed."""

import math

import numpy as np

from dockline.solvers.compiled import inline_kernel
from dockline.solvers.search.draft import Draft

# Knuth's 64-bit linear congruential generator, of which only the high bits are used.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)


@inline_kernel
def uniform(draft: Draft) -> float:
    """A number above 0 and below 1."""
    tally = draft.tally[0]
    tally.random = tally.random * _MULTIPLIER + _INCREMENT
    return (float(np.int64(tally.random >> np.uint64(24))) + 0.5) / 2.0**40


@inline_kernel
def below(draft: Draft, count: int) -> int:
    """A whole number from 0 to `count - 1`."""
    return int(uniform(draft) * count)


@inline_kernel
def happens(draft: Draft, chance: float) -> bool:
    return uniform(draft) < chance


@inline_kernel
def luck(draft: Draft) -> float:
    """How many times the temperature a change may cost, by Metropolis's rule."""
    return -math.log(uniform(draft))
