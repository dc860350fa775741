"""The paper's constraints, corrected, under the paper's numbers. docs/model.md has the formulas."""

from collections.abc import Mapping
from itertools import combinations

from pyscipopt import quicksum

from dockline.model.arrays import Floats
from dockline.solvers.scip.model import ArcModel, Family
from dockline.solvers.scip.parameters import Arc
from dockline.solvers.scip.routing import Expression, Routing, Rows


def one_order_at_a_time(m: ArcModel) -> Rows:
    """(2), (3): an order is made once it and all before it are, as the workstation never idles."""
    processing = m.data.processing
    for j in m.retailers:
        earlier = quicksum(processing[i] * m.before[i, j] for i in m.retailers if i != j)
        yield m.made[j] == earlier + processing[j]


def orders_form_a_sequence(m: ArcModel) -> Rows:
    """(3), (4): no three orders precede each other in a circle."""
    for h, i, j in combinations(m.retailers, 3):
        yield m.before[h, i] + m.before[i, j] + m.before[j, h] <= 2
        yield m.before[h, j] + m.before[j, i] + m.before[i, h] <= 2


def orders_made_in_visiting_order(m: ArcModel) -> Rows:
    """The order within a batch is free, so fix it.

    As the sequence has no circles, this also rules out the subtours that loads and times miss:
    those with no demand, no service and no travel.
    """
    for pair in m.pairs:
        if pair in m.arc:
            yield m.arc[pair] <= m.before[pair]


def visit_each_retailer_once(m: Routing) -> Rows:
    """(6): one arc leads to each retailer, and one vehicle type drives it."""
    for j in m.retailers:
        yield quicksum(m.arc[arc] for arc in m.into(j)) == m.visited(j)
    for arc, used in m.arc.items():
        yield used == quicksum(m.driven([arc], k) for k in m.types)


def leave_as_arrived(m: Routing) -> Rows:
    """(7): the vehicle type that reaches a retailer also leaves it."""
    for j in m.retailers:
        for k in m.types:
            yield m.driven(m.into(j), k) == m.driven(m.out_of(j), k)


def load_within_capacity(m: Routing) -> Rows:
    """(8) to (10), as flows: each stop takes its demand from what is on board."""
    return flow_within(m, m.load, m.demand, m.capacity)


def flow_within(
    m: Routing, flow: Mapping[Arc, Expression], demand: Floats, capacity: Floats
) -> Rows:
    for j in m.retailers:
        brought = quicksum(flow[arc] for arc in m.into(j))
        taken_on = quicksum(flow.get(arc, 0) for arc in m.out_of(j))
        yield brought - taken_on == demand[j] * m.visited(j)
    for (i, j), load in flow.items():
        yield load >= demand[j] * m.arc[i, j]
        yield load <= quicksum((capacity[k] - demand[i]) * m.driven([(i, j)], k) for k in m.types)


def vehicles_within_fleet(m: ArcModel) -> Rows:
    """A counted type has only so many vehicles, and together those used hold all the demand."""
    for k, vehicles in m.vehicles.items():
        yield vehicles == m.driven(m.out_of(0), k)
        yield vehicles <= int(m.data.available[k])
    room = quicksum(m.data.capacity[k] * vehicles for k, vehicles in m.vehicles.items())
    yield room >= m.data.demand.sum()


def travel_from_depot(m: ArcModel) -> Rows:
    """(12): a first stop is a direct drive after the departure, and no stop beats the quickest."""
    for j in m.retailers:
        quickest = m.data.shortest[j]
        detour = (m.data.minutes[0, j] - quickest) * m.arc.get((0, j), 0)
        yield m.served[j] >= m.departure[j] + quickest + detour


def minutes_outside_window(m: ArcModel) -> Rows:
    """(15): one earliness and one lateness for each retailer that can have any."""
    data = m.data
    for j in m.retailers:
        if data.opens[j] > data.earliest[j]:
            yield m.earliness[j] >= data.opens[j] - m.served[j]
        if data.closes[j] < data.latest[j]:
            yield m.lateness[j] >= m.served[j] - data.closes[j]


# With the families of links.py, these are the whole corrected model.
CONSTRAINTS: tuple[Family, ...] = (
    one_order_at_a_time,
    orders_form_a_sequence,
    orders_made_in_visiting_order,
    visit_each_retailer_once,
    leave_as_arrived,
    load_within_capacity,
    vehicles_within_fleet,
    travel_from_depot,
    minutes_outside_window,
)
