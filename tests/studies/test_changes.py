import math
from dataclasses import replace

import numpy as np
import pytest

from dockline import InputError
from dockline.model import Point, Retailer, VehicleType, evaluate
from dockline.model.matrix import Matrix
from dockline.studies.changes.day import (
    scale_demand,
    scale_penalties,
    set_penalties,
    speed_up_workstation,
    start_production_at,
    widen_windows,
)
from dockline.studies.changes.fleet import (
    add_vehicle_type,
    allow_trips,
    change_vehicle_type,
    lengthen_shifts,
    remove_vehicle_type,
)
from dockline.studies.changes.orders import add_rush_order, drop_retailers
from tests.scenarios import awkward_scenario
from tests.studies.plans import random_plan, roomy, street, with_orders

RUSH = Retailer(id="rush", demand=3)


def own_values():
    """A has the scenario's settings; B, C and D each have values of their own."""
    a, b, c, d = street().retailers
    b = replace(b, unit_processing_time=4, late_penalty=5)
    c = replace(c, processing_time=30, early_penalty=math.inf)
    return replace(street(), retailers=(a, b, c, replace(d, window_start=10)))


def with_matrices():
    cells = np.arange(25.0).reshape(5, 5)
    return replace(street(), distances=Matrix(cells), durations=Matrix(2 * cells))


def test_more_demand_takes_longer_to_make_however_the_time_was_given():
    arrays = scale_demand(own_values(), 1.1).arrays
    assert list(arrays.demand[1:]) == [5.5] * 4
    assert arrays.processing[1:] == pytest.approx([11, 22, 33, 11])


def test_a_faster_workstation_reaches_retailers_with_their_own_times():
    assert list(speed_up_workstation(own_values(), 2).arrays.processing) == [
        0,
        5,
        10,
        15,
        5,
    ]


def test_scaled_penalties_keep_their_proportions_and_never_early_stays():
    arrays = scale_penalties(own_values(), early=0, late=2).arrays
    assert list(arrays.late[1:]) == [2, 10, 2, 2]
    assert list(arrays.early[1:]) == [0, 0, math.inf, 0]


def test_set_penalties_replace_those_of_every_retailer():
    arrays = set_penalties(own_values(), 0.5, 3).arrays
    assert (set(arrays.early[1:]), set(arrays.late[1:])) == ({0.5}, {3})


def test_wider_windows_stay_open_where_they_were_and_never_start_before_zero():
    arrays = widen_windows(own_values(), 15, 20).arrays
    assert list(arrays.opens[1:]) == [-math.inf] * 3 + [0]
    assert set(arrays.closes[1:]) == {70}


def test_a_vehicle_type_is_added_counted_and_removed():
    day = add_vehicle_type(street(), VehicleType(name="bike", capacity=5))
    day = remove_vehicle_type(change_vehicle_type(day, "van", count=2), "truck")
    assert [(v.name, v.count) for v in day.fleet] == [("van", 2), ("bike", None)]


def test_dropping_a_retailer_drops_its_row_and_column_from_both_matrices():
    arrays = drop_retailers(with_matrices(), ["A", "C"]).arrays
    assert arrays.distance.tolist() == [[0, 2, 4], [10, 0, 14], [20, 22, 0]]
    assert (arrays.duration == 2 * arrays.distance).all()


def test_a_rush_order_at_a_retailer_takes_its_roads_and_position():
    day = add_rush_order(with_matrices(), RUSH, at="B")
    assert day.arrays.distance[5].tolist() == [10, 11, 0, 13, 14, 0]
    assert day.arrays.duration[:, 5].tolist() == [4, 14, 0, 34, 44, 0]
    assert day.retailer("rush").position == day.retailer("B").position


def test_a_rush_order_at_a_retailer_keeps_to_the_vehicles_that_may_come_there():
    day = with_orders(street(), "B", vehicles=("van",), address="1 Mill Lane", needs=("fridge",))
    rush = add_rush_order(day, RUSH, at="B").retailer("rush")
    assert (rush.vehicles, rush.address, rush.needs) == (("van",), "1 Mill Lane", ())


def test_a_rush_order_may_have_a_new_position_only_without_a_matrix():
    order = replace(RUSH, position=Point(3, 4))
    assert add_rush_order(street(), order).arrays.distance[0, 5] == 5
    with pytest.raises(InputError, match="no row for a new position"):
        add_rush_order(with_matrices(), order)


@pytest.mark.parametrize(
    ("change", "arguments", "reason"),
    [
        (scale_demand, [-1], "0 or more"),
        (scale_demand, [math.nan], "0 or more"),
        (speed_up_workstation, [0], "more than 0"),
        (set_penalties, [1, -math.inf], "late penalty"),
        (add_vehicle_type, [VehicleType(name="van", capacity=1)], "does not have yet"),
        (add_vehicle_type, [VehicleType(name="bike", capacity=0)], "capacity is 0"),
        (remove_vehicle_type, ["bike"], "Choose one of: van, truck"),
        (drop_retailers, ["ABCD"], "Keep at least one"),
        (drop_retailers, ["Z"], 'no retailer "Z"'),
        (add_rush_order, [RUSH], "a position"),
        (add_rush_order, [replace(RUSH, id="depot"), "A"], "does not have yet"),
        (add_rush_order, [replace(RUSH, window_start=9, window_end=8), "A"], "ends before"),
    ],
)
def test_an_impossible_change_is_refused_with_its_reason(change, arguments, reason):
    with pytest.raises(InputError, match=reason):
        change(street(), *arguments)


@pytest.mark.parametrize(
    ("relax", "arguments"),
    [
        (scale_demand, [0.7]),
        (speed_up_workstation, [1.3]),
        (start_production_at, [0]),
        (widen_windows, [20, 5]),
        (scale_penalties, [0.5, 0.9]),
        (add_vehicle_type, [VehicleType(name="bike", capacity=5)]),
    ],
)
def test_a_relaxing_change_leaves_every_plan_possible_and_no_dearer(relax, arguments):
    for seed in range(30):
        plan = random_plan(roomy(awkward_scenario(seed, 6)), seed)
        relaxed = evaluate(relax(plan.scenario, *arguments), plan.batches)
        assert relaxed.cost.total <= plan.cost.total + 1e-9


def test_further_loads_trips_and_shifts_follow_their_changes():
    day = with_orders(street(), "A", loads={"volume": 2})
    assert scale_demand(day, 1.5).retailer("A").loads == (("volume", 3),)
    day = change_vehicle_type(day, "van", shift_end=100, max_trips=None)
    day = allow_trips(lengthen_shifts(day, 30), 2)
    assert [(v.shift_end, v.max_trips) for v in day.fleet] == [(130, None), (math.inf, 2)]
