"""Solomon and VRPLIB files."""

import math

import pytest

from dockline.errors import InputError
from dockline.model import Depot, Point, Retailer, VehicleType
from tests.intake.files import read_files, text_of

SOLOMON = """\
TINY1

VEHICLE
NUMBER     CAPACITY
  3         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      10         10          0          0        500          0
    1      13         14         20         30         90         15
    2      25          7         35        100        160         15
"""
VRPLIB = """\
NAME : tiny
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 50
NODE_COORD_SECTION
1 10 10
2 13 14
3 25.5 7
DEMAND_SECTION
1 0
2 20
3 35
DEPOT_SECTION
1
-1
EOF
"""


def test_a_solomon_file_gives_hard_windows_and_a_counted_fleet():
    reading = read_files({"tiny1.txt": SOLOMON})
    scenario = reading.scenario
    assert scenario.depot == Depot(id="0", position=Point(10, 10))
    assert scenario.retailers[0] == Retailer(
        id="1", position=Point(13, 14), demand=20, service_time=15, window_start=30, window_end=90
    )
    assert scenario.fleet == (VehicleType(name="vehicle", capacity=50, count=3),)
    assert (scenario.name, scenario.early_penalty, scenario.late_penalty) == (
        "TINY1",
        math.inf,
        1000,
    )
    assert '"500" was not used' in text_of(reading.warnings)


def test_a_solomon_value_that_is_no_whole_number_is_refused():
    with pytest.raises(InputError, match="row 11"):
        read_files({"tiny1.txt": SOLOMON.replace(" 13 ", " 13.5 ")})


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_vrplib_file_gives_its_nodes(line_end):
    scenario = read_files({"tiny.vrp": VRPLIB.replace("\n", line_end)}).scenario
    assert scenario.retailers[1] == Retailer(id="2", position=Point(25.5, 7), demand=35)
    assert scenario.fleet == (VehicleType(name="vehicle", capacity=50),)
    assert scenario.arrays.distance[0, 1] == 5


def test_vrplib_edge_weights_are_used_the_right_way_round():
    weights = "EDGE_WEIGHT_SECTION\n0 5 6\n50 0 7\n8 9 0\nDEMAND_SECTION"
    text = VRPLIB.replace("EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX")
    distance = read_files(
        {"t.vrp": text.replace("DEMAND_SECTION", weights)}
    ).scenario.arrays.distance
    assert (distance[0, 1], distance[1, 0]) == (5, 50)


def test_a_vrplib_part_that_is_not_planned_draws_a_warning():
    text = VRPLIB.replace("CAPACITY", "DISTANCE : 90\nCAPACITY")
    assert "not used: DISTANCE" in text_of(read_files({"tiny.vrp": text}).warnings)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1\n-1", "1\n2\n-1", "2 depots"),
        ("DIMENSION : 3", "DIMENSION : 4", "DIMENSION is 4"),
        ("DIMENSION : 3", "DIMENSION : 30001", "5,000 retailers"),
        ("2 20\n3 35", "3 35\n2 20", "out of order"),
    ],
)
def test_a_vrplib_file_that_cannot_be_planned_is_refused(old, new, words):
    with pytest.raises(InputError, match=words):
        read_files({"tiny.vrp": VRPLIB.replace(old, new)})
