"""From the tables of two knots to the reduced costs of routes that are ready between them."""

from functools import partial
from typing import NamedTuple

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import kernel
from dockline.solvers.lagrangian.pricing.packing import STOP_BITS
from dockline.solvers.lagrangian.pricing.tally import Tally
from dockline.solvers.lagrangian.pricing.timed.table import Table
from dockline.solvers.lagrangian.pricing.timed.walks import Walks, trace_walk
from dockline.solvers.lagrangian.relaxation import Arc
from dockline.solvers.lagrangian.workstation import tangent


class _Departures(NamedTuple):
    """By first stop, and by the slot in which it is reached."""

    slot: Ints  # of the whole day
    ready: Floats  # the latest that reaches it in that slot, and so the cheapest
    share: Floats  # of the sooner knot, in the rate that work then costs
    cost: Floats  # all but the walk itself and the vehicle's charge
    in_sooner: Ints  # the slot's place in each table's `starts`
    in_later: Ints


def depart_between(sooner: Table, later: Table, usual_work: float, tally: Tally) -> None:
    departures = _departures(sooner, later, usual_work)
    shape = sooner.walks.starts.shape[:2]
    costs, choice = np.full(shape, np.inf), np.zeros(shape, np.int64)
    _blend(departures, sooner.walks, later.walks, costs, choice)
    for sub in sooner.subs:
        own = costs[: sub.room + 1] + tally.prices.charge[sub.vehicle]
        tally.add_proof(sub.vehicle, own, own)
        best = partial(_arc, sub.vehicle, (sooner, later), departures, own.argmin(axis=0), choice)
        tally.add_arcs(own.min(axis=0), sub.cutoff, best)


def _departures(sooner: Table, later: Table, usual_work: float) -> _Departures:
    network, sub, width = sooner.network, sooner.subs[0], sooner.width
    start, end = later.subs[0].band.start, sub.band.end
    high, low, leg = sub.band.rate, later.subs[0].band.rate, network.minutes[0][:, None]
    slot = ((start + leg) / width).astype(np.int64) + np.arange(int((end - start) / width) + 2)
    ready = np.clip((slot + 1) * width - leg, start, end)
    rate, constant = tangent(sub.potential, ready, usual_work)
    share = (rate - low) / (high - low) if high > low else np.ones_like(rate)
    cost = constant + rate * sub.setup_time + network.travel[0][:, None]
    columns = [slot - (t.offset + t.walks.first_start)[:, None] for t in (sooner, later)]
    ends = [table.walks.starts.shape[2] - 1 for table in (sooner, later)]
    return _Departures(slot, ready, share, cost, *map(np.clip, columns, (0, 0), ends))


@kernel
def _blend(
    departures: _Departures, sooner: Walks, later: Walks, costs: Floats, choice: Ints
) -> None:
    """By size and first stop, the cheapest departure and which it is."""
    for size in range(1, len(costs)):
        for stop in range(1, costs.shape[1]):
            least, best = np.inf, 0
            for option, share in enumerate(departures.share[stop]):
                dear = sooner.starts[size, stop, departures.in_sooner[stop, option]] >> STOP_BITS
                cheap = later.starts[size, stop, departures.in_later[stop, option]] >> STOP_BITS
                walk = share * sooner.unit * dear + (1 - share) * later.unit * cheap
                if walk + departures.cost[stop, option] < least:
                    least, best = walk + departures.cost[stop, option], option
            costs[size, stop], choice[size, stop] = least, best


def _arc(
    vehicle: int,
    tables: tuple[Table, Table],
    departures: _Departures,
    sizes: Ints,
    choice: Ints,
    first: int,
) -> Arc:
    """The walk of the nearer knot."""
    size = sizes[first]
    option = first, choice[size, first]
    table, path = tables[int(departures.share[option] < 0.5)], np.zeros(size, np.int64)
    slot = departures.slot[option] - table.offset
    count = trace_walk(table.stops, table.legs, table.walks, size, first, slot, path)
    return Arc(Batch(vehicle, tuple(path[:count].tolist())), float(departures.ready[option]))
