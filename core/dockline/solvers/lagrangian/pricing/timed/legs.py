"""The legs that timed walks may drive: all of them for a proof, and the likely ones to steer."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.model.arrays import Floats
from dockline.solvers.labelling.day import Network

Short = NDArray[np.uint16]

# What a minute between two windows counts for, in minutes of driving.
_WAITING, _GOING_BACK = 0.12, 0.25


class Legs(NamedTuple):
    """By origin, with as many from each."""

    stop: Short
    travel: Floats
    slots: Short  # rounded down, the service at the origin included

    @property
    def are_all(self) -> bool:
        return bool(self.stop.shape[1] == len(self.stop) - 2)


def legs_to(network: Network, stops: Short, width: float, slots: int) -> Legs:
    """A very long leg counts as a shorter one, so that the tables need little margin."""
    travel, minutes = (np.take_along_axis(x, stops, 1) for x in (network.travel, network.minutes))
    return Legs(stops, travel, np.minimum(minutes / width, slots // 4).astype(np.uint16))


def likely_stops(network: Network, count: int) -> Short:
    """By origin, so many next stops that are nearest in place and in time, or else all."""
    places = np.arange(len(network.way), dtype=np.uint16)
    if count >= len(places) - 2:
        return places[1:-1] + (places[1:-1] >= places[:, None]).astype(np.uint16)
    opens = np.maximum(network.opens, network.way)
    closes = np.clip(network.closes, opens, latest_edge(network))
    middle, leeway = (opens + closes) / 2, (closes - opens) / 4
    wait, leeway = middle - middle[:, None] - network.minutes, leeway + leeway[:, None]
    apart = np.maximum(0, np.maximum(_WAITING * (wait - leeway), _GOING_BACK * (-wait - leeway)))
    apart = network.travel + apart * network.travel.mean() / (network.minutes.mean() or 1.0)
    apart[:, 0] = np.inf
    np.fill_diagonal(apart, np.inf)
    return np.sort(np.argpartition(apart, count)[:, :count]).astype(np.uint16)


def latest_edge(network: Network) -> float:
    """Of any window, or of the shift; but no sooner than the farthest place can be reached."""
    edges = np.concatenate([network.opens, network.closes, network.way])
    return float(edges[edges < np.inf].max())
