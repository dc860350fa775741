"""`dockline.read_scenario`, and the small cases that trip other routing tools."""

import io
import subprocess
import sys
from dataclasses import replace

import pandas as pd
import pytest

import dockline
from dockline.model import Point
from tests.intake.files import CLEAN, FLEET, MATRIX, RETAILERS, read, read_folder

AT_ORIGIN = "unit_processing_time = 1\n[depot]\nx = 0\ny = 0"


def frame(text, **options):
    cells = {"keep_default_na": False, "na_values": [""], "dtype": {"id": str, "from": str}}
    return pd.read_csv(io.StringIO(text), **cells, **options)


def plan_of(*tables, **others):
    scenario = read(*tables, **others).scenario
    return dockline.solve(scenario, method="exact", workers=1)


@pytest.mark.parametrize("index", [None, 0])
def test_dataframes_give_the_scenario_of_the_files(index):
    scenario = dockline.read_scenario(
        retailers=frame(RETAILERS, index_col=index),
        fleet=frame(FLEET),
        matrix=frame(MATRIX, index_col=index),
        depot={"x": 12, "y": 25},
        production_start="05:00",
        unit_processing_time=0.01,
    )
    assert scenario == read(matrix=MATRIX).scenario


def test_arguments_win_over_the_files(tmp_path):
    clean = read_folder(tmp_path, CLEAN).scenario
    scenario = dockline.read_scenario(tmp_path, late_penalty=2, depot={"x": 11, "y": 22})
    depot = replace(clean.depot, position=Point(11, 22))
    assert scenario == replace(clean, late_penalty=2, depot=depot)


def test_a_library_user_sees_warnings_at_their_own_line(tmp_path):
    read_folder(tmp_path, CLEAN | {"retailers.csv": RETAILERS.replace("service", "servce")})
    with pytest.warns(UserWarning, match="If it is the service_time") as caught:
        dockline.read_scenario(tmp_path)
    assert caught[0].filename == __file__


def test_a_mistyped_argument_and_a_missing_path_are_input_errors(tmp_path):
    read_folder(tmp_path, CLEAN)
    with pytest.raises(dockline.InputError, match="Did you mean late_penalty"):
        dockline.read_scenario(tmp_path, late_penality=2)
    with pytest.raises(dockline.InputError, match="no such file or folder"):
        dockline.read_scenario(tmp_path / "monday")


def test_reading_clean_files_imports_no_heavy_library(tmp_path):
    read_folder(tmp_path, CLEAN)
    script = "import sys, dockline; dockline.read_scenario(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).split()
    assert not {"pandas", "xlsxwriter", "python_calamine", "charset_normalizer"} & set(modules)


@pytest.mark.parametrize(
    ("demands", "capacity", "vehicles"), [((0.8, 0.8), 1.5, 2), ((0.1, 0.2), 0.3, 1)]
)
def test_loads_are_real_numbers(demands, capacity, vehicles):
    table = "x,y,demand\n" + "".join(f"3,4,{demand}\n" for demand in demands)
    assert len(plan_of(table, f"capacity\n{capacity}", AT_ORIGIN).routes) == vehicles


def test_a_matrix_with_5_one_way_and_50_back_is_not_transposed():
    distance = read(matrix=MATRIX).scenario.arrays.distance
    assert (distance[0, 1], distance[1, 0]) == (5, 50)


def test_two_retailers_at_one_point_keep_their_own_matrix_rows():
    table = RETAILERS.replace("30,40.25", "10.5,20")
    distance = read(table, matrix=MATRIX).scenario.arrays.distance
    assert distance[1:3].tolist() == [[50, 0, 8, 9], [10, 11, 0, 12]]


def test_a_retailer_at_the_depot_is_served_and_ids_007_and_na_survive():
    plan = plan_of("id,x,y,demand\n007,0,0,0\nNA,3,4,1\n", "capacity\n5", AT_ORIGIN)
    assert {stop.retailer for route in plan.routes for stop in route.stops} == {"007", "NA"}


def test_a_counted_fleet_that_is_too_small_is_read_and_then_has_no_plan():
    scenario = read(fleet="capacity,count\n1500,1").scenario
    with pytest.raises(dockline.NoPlanError, match="No plan exists") as raised:
        dockline.solve(scenario)
    assert raised.value.exit_status == 3
