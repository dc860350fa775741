"""The price of production time: the potentials of the path from its start to its end.

Here time counts from the production start. A route that is ready at `t` is an arc from `t - work`
to `t`, and pays the rise of the potential between the two.
"""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats
from dockline.solvers.compiled import inline_kernel

PERIODS, WALK_PERIODS = 48, 4  # in all; and in a band for walks, of which there is a whole number
_STEEPER = 1.5  # than the mean: how fast the rate rises before time 0


class Potential(NamedTuple):
    """Piecewise linear. For pricing it is concave: no minute is cheaper than a later one."""

    width: float  # of each period, in minutes
    rate: Floats  # the price of a minute, by period
    value: Floats  # at the start of each period, and at the end of the last


class Band(NamedTuple):
    """A range of ready times in which one linear price of work is nearly right."""

    start: float
    end: float
    rate: float
    low_rate: float  # the least and the most that one more minute of work can cost a route
    high_rate: float
    most_work: float  # of any route


def potential_from(prices: Floats, total_work: float) -> Potential:
    """From the price of each period. With none, time is free."""
    if not len(prices):
        return Potential(total_work or 1.0, np.zeros(1), np.zeros(2))
    width = total_work / len(prices)
    return Potential(width, prices / width, np.concatenate([[0.0], np.cumsum(prices)]))


def whole_day(potential: Potential, total_work: float) -> Band:
    """One band for every ready time, for routes that are priced one by one."""
    return Band(0.0, total_work, 0.0, 0.0, float(potential.rate[0]), total_work)


@inline_kernel
def work_price(potential: Potential, work: float, ready: float) -> float:
    return _value_at(potential, ready) - _value_at(potential, ready - work)


@inline_kernel
def rate_at(potential: Potential, time: float) -> float:
    rate: float = potential.rate[min(max(0, int(time / potential.width)), len(potential.rate) - 1)]
    return rate


@inline_kernel
def _value_at(potential: Potential, time: float) -> float:
    period = min(max(0, int(time / potential.width)), len(potential.rate) - 1)
    value: float = potential.value[period]
    rate: float = potential.rate[period]
    return value + rate * (time - period * potential.width)


def bands_by_rate(
    potential: Potential, total_work: float, most_work: float, usual_work: float, tolerance: float
) -> list[Band]:
    """Cover production time with bands, in which one rate misprices work by about `tolerance`.

    No work begins before time 0, so the potential may be as steep there as one likes. A rate above
    the first period's thus discourages routes that are ready sooner than they can be made.
    """
    rate, width = potential.rate, potential.width
    steepening = _STEEPER * (rate[0] - rate[-1]) / (width * len(rate))

    def rate_from(time: float) -> float:
        return float(rate_at(potential, time) + steepening * max(0.0, -time))

    bands, start = [], 0.0
    for period in range(1, len(rate) + 1):
        end = total_work if period == len(rate) else period * width
        spread = rate_from(start - usual_work) - rate_from(end + width / 2 - usual_work)
        if period < len(rate) and spread * min(end + width - start, most_work) <= tolerance:
            continue
        usual, high = rate_from((start + end) / 2 - usual_work), rate_from(start - most_work)
        bands.append(Band(start, end, usual, float(rate[period - 1]), high, most_work))
        start = end
    return bands


def bands_for_walks(potential: Potential, most_work: float, tolerance: float) -> list[Band]:
    """Even bands, each at its lowest rate. One that is hardly cheaper joins the one before it."""
    bands: list[Band] = []
    step = min(len(potential.rate), WALK_PERIODS)
    length, first_rate = step * potential.width, np.inf
    for number, rate in enumerate(potential.rate[step - 1 :: step].tolist()):
        if not number or (first_rate - rate) * most_work > tolerance:
            start, first_rate = number * length, rate
        else:
            bands.pop()
        bands.append(Band(start, (number + 1) * length, rate, rate, rate, most_work))
    return bands


def bands_around_knots(potential: Potential, knots: Floats, usual_work: float) -> list[Band]:
    """For each knot, the ready times from the knot before to the one after, at its own rate."""
    rates, most_work = tangent(potential, knots, usual_work)[0].tolist(), float(knots[-1])
    ends = [0.0, *knots.tolist(), most_work]
    return [Band(ends[k], ends[k + 2], rate, rate, rate, most_work) for k, rate in enumerate(rates)]


def tangent(potential: Potential, ready: Floats, usual_work: float) -> tuple[Floats, Floats]:
    """A rate and a constant that price the usual work exactly, and any other work no higher."""
    times = np.stack([ready - usual_work, ready])
    period = (times / potential.width).astype(np.int64).clip(0, len(potential.rate) - 1)
    rate = potential.rate[period]
    value = potential.value[period] + rate * (times - period * potential.width)
    return rate[0], value[1] - value[0] - rate[0] * usual_work
