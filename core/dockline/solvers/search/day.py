"""The scenario as the search's kernels read it: a record for each place and each vehicle type."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.model import Batch
from dockline.model.arrays import Arrays, Floats, Ints
from dockline.solvers.search import tuning

Records = NDArray[Any]
Record = Any

NEVER = 1e15  # the open side of a window: finite, so that differences of times stay numbers

_PLACE = ("demand", "processing", "service", "opens", "closes", "early", "late", "release")
_VEHICLE = ("capacity", "fixed_cost", "cost_per_distance", "available")


class Day(NamedTuple):
    places: Records
    vehicles: Records
    distance: Floats
    inbound: Floats  # `distance` transposed: the ways into one place lie side by side in memory
    duration: Floats
    inbound_duration: Floats
    neighbours: NDArray[np.int32]  # for each retailer, the nearest others, nearest first
    tour: Ints  # the retailers that rounds may centre on, each near the one before
    production_start: float
    mean_demand: float


def make_day(arrays: Arrays, release: Floats | None = None, pinned: Collection[Batch] = ()) -> Day:
    columns = arrays._asdict()
    columns["release"] = np.full_like(arrays.demand, -NEVER) if release is None else release
    places, vehicles = _records(columns, _PLACE), _records(columns, _VEHICLE)
    places["opens"] = np.where(arrays.early > 0, np.maximum(arrays.opens, -NEVER), -NEVER)
    places["closes"] = np.where(arrays.late > 0, np.minimum(arrays.closes, NEVER), NEVER)
    # A minute early can save no more than every late penalty, so a higher price is "never early".
    places["early"] = np.minimum(arrays.early, arrays.late.sum() + 1)
    distance = arrays.distance
    inbound = _transposed(distance)
    held = [place for batch in pinned for place in batch.stops]
    tour = _tour(distance)
    return Day(
        places=places,
        vehicles=vehicles,
        distance=distance,
        inbound=inbound,
        duration=arrays.duration,
        inbound_duration=inbound if arrays.duration is distance else _transposed(arrays.duration),
        neighbours=_nearest(arrays, inbound),
        tour=tour[~np.isin(tour, held)],
        production_start=arrays.production_start,
        mean_demand=float(arrays.demand[1:].mean()) or 1.0,
    )


def _records(columns: dict[str, Any], fields: tuple[str, ...]) -> Records:
    rows = zip(*(columns[name] for name in fields), strict=True)
    return np.array(list(rows), dtype=[(name, columns[name].dtype) for name in fields])


def _transposed(matrix: Floats) -> Floats:
    return matrix if np.array_equal(matrix, matrix.T) else matrix.T.copy()


def _nearest(arrays: Arrays, inbound: Floats) -> NDArray[np.int32]:
    """Near means a short way there and back and, a little, windows that are close in time."""
    size = len(inbound) - 1
    count = min(tuning.NEIGHBOURS, size - 1)
    speed = (arrays.distance[0].sum() or 1.0) / (arrays.duration[0].sum() or 1.0)
    neighbours = np.zeros((size + 1, count), dtype=np.int32)
    for place in range(1, size + 1):
        gap = np.maximum(arrays.opens - arrays.closes[place], arrays.opens[place] - arrays.closes)
        apart = arrays.distance[place] + inbound[place] + tuning.WINDOW_WEIGHT * speed * gap.clip(0)
        apart[[0, place]] = np.inf
        nearest = np.argpartition(apart, count)[:count]
        neighbours[place] = nearest[np.argsort(apart[nearest], kind="stable")]
    return neighbours


def _tour(distance: Floats) -> Ints:
    tour, barred = [0], np.zeros(len(distance))
    for _ in range(len(distance) - 1):
        barred[tour[-1]] = np.inf
        tour.append(int((distance[tour[-1]] + barred).argmin()))
    return np.array(tour[1:], dtype=np.int64)
