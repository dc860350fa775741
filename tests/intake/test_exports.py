"""Files as a depot's own system writes them: several tables, days, loads and single vehicles."""

from pathlib import Path

import pytest

from dockline.errors import InputError
from dockline.intake.draft import Draft
from dockline.intake.editing import answered
from dockline.intake.review import review
from dockline.intake.uploads import with_upload
from dockline.model import Point
from tests.intake.files import CLEAN, as_files, read, read_files, read_folder, refusal, text_of

RELEASED = Path(__file__).parents[1] / "released" / "f10f3b3"
WEEK = {
    "2_detail.csv": """\
RUN_ID,CUSTOMER_NUMBER,CUSTOMER_CODE,CUSTOMER_LATITUDE,CUSTOMER_LONGITUDE,TOTAL_WEIGHT_KG,VOLUME_M3
7,1,A,48.1,9.1,100,1
7,2,B,48.2,9.2,200,2
8,1,B,48.2,9.2,300,3
""",
    "3_detail.csv": """\
RUN_ID,VEHICLE_NUMBER,VEHICLE_CODE,VEHICLE_WEIGHT_T,VEHICLE_VOLUME_M3,AVAILABLE_FROM_MIN
7,1,KX-1,1.1,5,420
7,2,KX-2,2,8,420
8,1,KX-2,2,8,360
""",
    "4_detail.csv": "RUN_ID,DEPOT_CODE,DEPOT_LATITUDE,DEPOT_LONGITUDE\n7,D,48,9\n8,D,48,9\n",
}
ORDERS = "Order no,Customer ID,Weight\n1,2,10\n2,1,20\n"
PLACES = "id,name,x,y,Opening hours\n1,Mill,1,2,08:00-12:00\n2,Bay,3,4,09:00-10:00\n"


def two_orders(headers, first, second=None):
    return f"id,x,y,{headers}\nA,10,0,{first}\nB,-10,0,{second or first}\n"


def test_one_day_is_chosen_for_every_table_that_has_the_column():
    scenario = read_files(WEEK | {"day.toml": "[reading.retailers]\nonly = {RUN_ID = 7}"}).scenario
    assert [(r.id, r.demand, r.loads) for r in scenario.retailers] == [
        ("A", 100, (("volume", 1),)),
        ("B", 200, (("volume", 2),)),
    ]
    assert [(v.name, v.count, v.capacity, v.shift_start) for v in scenario.fleet] == [
        ("KX-1", 1, 1100, 420),
        ("KX-2", 1, 2000, 420),
    ]
    assert scenario.depot.position == Point(9, 48)


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 0, 2)])
def test_uploads_in_any_order_open_on_the_day_alone_and_leave_it_as_a_menu(order):
    draft = Draft()
    for number in order:
        draft = with_upload(draft, [as_files(WEEK)[number]])
    first = review(draft)
    assert [question.problem for question in first.questions] == first.notes.errors
    chosen = review(answered(draft, first.questions[0].options[1]))
    assert [r.demand for r in chosen.reading().scenario.retailers] == [300]
    (menu,) = chosen.choices
    assert menu.options[menu.chosen].label == "8, 1 row"
    assert chosen.draft.retailers.columns["demand_volume"] == 6


def test_a_day_that_is_not_there_is_refused_with_those_that_are():
    with pytest.raises(InputError, match=r'No row has "9".* 7, 8.*only = \{ RUN_ID = "7" \}'):
        read_files(WEEK | {"scenario.toml": "[reading.retailers]\nonly = {RUN_ID = 9}"})


def test_a_date_is_chosen_however_it_is_written():
    orders = two_orders("demand,Date", "1,31/03/2026", "2,01/04/2026")
    assert "This holds 2 days" in text_of(read(orders).warnings)
    for day in '"2026-04-01"', "2026-04-01", '"01/04/2026"':
        only = f"[reading.retailers]\nonly = {{Date = {day}}}"
        reading = read(orders, settings=CLEAN["scenario.toml"] + only)
        assert ([r.id for r in reading.scenario.retailers], reading.warnings) == (["B"], ())


def test_a_date_that_has_lost_its_format_is_chosen_as_a_date():
    only = CLEAN["scenario.toml"] + "[reading.retailers]\nonly = {Date = 2026-03-02}"
    (retailer,) = read(
        two_orders("kg,Date", "1,46094", "2,46083"), settings=only
    ).scenario.retailers
    assert retailer.id == "B"


def test_of_two_positions_in_a_row_the_one_that_never_varies_is_the_depot():
    orders = "Store_X,Store_Y,Drop_X,Drop_Y,kg\n5,6,1,2,1\n5,6,2,3,1\n5,6,3,4,1"
    scenario = read(orders, settings=None).scenario
    assert (scenario.depot.position, scenario.retailers[0].position) == (Point(5, 6), Point(1, 2))


def test_choosing_a_depot_chooses_its_orders():
    files = CLEAN | {
        "retailers.csv": two_orders("demand,Warehouse", "1,N", "2,S"),
        "depots.csv": "code,name,x,y\nN,North,0,9\nS,South,0,-9\n",
        "scenario.toml": '[reading.depot]\nonly = {name = "South"}',
    }
    scenario = read_files(files).scenario
    assert ([r.id for r in scenario.retailers], scenario.depot.position) == (["B"], Point(0, -9))


def test_a_depot_that_every_order_names_is_the_depot():
    scenario = read(two_orders("demand,depot_x,depot_y", "1,5,6"), settings=None).scenario
    assert scenario.depot.position == Point(5, 6)


@pytest.mark.parametrize("names", [("orders", "customers"), ("a", "b"), ("deliveries", "stores")])
def test_places_are_joined_to_orders_by_id(names):
    tables = {f"{name}.csv": text for name, text in zip(names, (ORDERS, PLACES), strict=True)}
    retailers = read_files(CLEAN | {"retailers.csv": None} | tables).scenario.retailers
    assert [(r.id, r.name, r.position, r.window_end) for r in retailers] == [
        ("1", "Bay", Point(3, 4), 600),
        ("2", "Mill", Point(1, 2), 720),
    ]


@pytest.mark.parametrize("order", [(ORDERS, PLACES), (PLACES, ORDERS)])
def test_places_may_be_uploaded_before_or_after_their_orders(order):
    draft = Draft()
    for text in order:
        draft = with_upload(draft, as_files({"export.csv": text}))
    assert [r.name for r in review(draft).scenario.retailers] == ["Bay", "Mill"]


def test_a_fault_in_a_joined_table_is_cited_where_it_is():
    error = str(refusal(ORDERS + "3,9,5\n", places=PLACES.replace("3,4", "3,?")))
    assert 'retailers.csv, row 4, Customer ID: "9" is not in places.csv' in error
    assert 'places.csv, row 3, y: "?" is not a number' in error


def test_lines_are_added_up_with_all_their_loads_and_needs():
    orders = "ClientID,x,y,Kg,m3,needs\n7,1,2,0.1,1,fridge\n7,1,2,0.2,2,lift\n8,1,2,5,1,\n"
    fleet = "kg,m3,features\n9,9,fridge; lift"
    assert "add_up = true under [reading.retailers]" in str(refusal(orders, fleet))
    settings = CLEAN["scenario.toml"] + "[reading.retailers]\nadd_up = true"
    first, _ = read(orders, fleet, settings).scenario.retailers
    assert (first.demand, first.loads, first.needs) == (0.3, (("volume", 3),), ("fridge", "lift"))


@pytest.mark.parametrize(
    ("fleet", "vehicles"),
    [
        ("Vehicle ID,Capacity\nKX-101,100\nKX-102,100", [("KX-101", "", 1), ("KX-102", "", 1)]),
        ("Number,Vehicle,Capacity\n101,K-1,100\n102,K-2,100", [("K-1", "", 1), ("K-2", "", 1)]),
        ("id,vehicle_type,capacity\n1,van,100\n2,van,100", [("1", "van", 1), ("2", "van", 1)]),
        ("type,capacity\nvan,100\nvan,100", [("van 1", "van", 1), ("van 2", "van", 1)]),
        ("id,type,capacity,count\n1,van,100,4\n2,car,9,2", [("van", "", 4), ("car", "", 2)]),
        ("type,capacity\nV1,100\nV2,100", [("V1", "", None), ("V2", "", None)]),
    ],
)
def test_a_fleet_lists_single_vehicles_or_types(fleet, vehicles):
    scenario = read(two_orders("demand", "90"), fleet).scenario
    assert [(v.name, v.type, v.count) for v in scenario.fleet] == vehicles


def test_a_thousand_single_vehicles_of_two_hundred_kinds_are_the_limit():
    def fleet(rows, kinds):
        return "plate,capacity\n" + "".join(f"P{n},{2000 + n % kinds}\n" for n in range(rows))

    assert len(read(fleet=fleet(1000, 200)).scenario.fleet) == 1000
    assert "limit is 1,000 rows" in str(refusal(fleet=fleet(1001, 2)))
    assert "limit is 200 vehicle types" in str(refusal(fleet=fleet(300, 201)))


@pytest.mark.parametrize(
    ("loads", "limits", "read_as"),
    [
        ("Weight,Volume", "Max volume,Max weight", (6, 2, 70, 900)),
        ("Quantity,Weight (kg)", "Capacity (kg),Pallets", (2, None, 900, None)),
        ("Weight (kg),Volume (l)", "Payload (t),Volume (m³)", (6, 2, 900_000, 70_000)),
        ("demand,Volume", "Capacity kg,Capacity m3", (6, 2, 900, 70)),
        ("Gewicht,Lademeter", "Nutzlast,LDM", (6, 2, 900, 70)),
        ("Dry kg,Frozen kg", "Max dry kg,Max frozen kg", (6, 2, 900, 70)),
        ("Load 1,Load 2", "Capacity 1,Capacity 2", (6, 2, 900, 70)),
        ("demand,demand_cold", "capacity,capacity_cold", (6, 2, 900, 70)),
    ],
)
def test_loads_are_paired_with_capacities_by_measure_and_unit(loads, limits, read_as):
    scenario = read(two_orders(loads, "6,2"), f"{limits}\n900,70").scenario
    order, vehicle = scenario.retailers[0], scenario.fleet[0]
    load, limit = (next(iter(dict(a).values()), None) for a in (order.loads, vehicle.capacities))
    assert (order.demand, load, vehicle.capacity, limit) == read_as


@pytest.mark.parametrize("fleet", ["Payload\n1.2 t\n900 kg", "Payload,Unit\n1.2,t\n0.9,t"])
def test_a_unit_may_be_in_each_cell_or_in_the_next_column(fleet):
    reading = read(two_orders("Weight (kg)", "6"), fleet)
    assert [vehicle.capacity for vehicle in reading.scenario.fleet] == [1200, 900]
    assert all(warning.harmless for warning in reading.warnings)


def test_a_fault_in_a_column_that_is_added_to_another_is_cited_where_it_is():
    assert "row 2, Frozen kg" in str(refusal(two_orders("Dry kg,Frozen kg", "1,lots", "1,2")))


@pytest.mark.parametrize(
    ("header", "cell", "factor"), [("km/h", 45, 0.75), ("mph", 30, 0.804672), ("", 0.8, 0.8)]
)
def test_a_vehicles_speed_is_a_factor_of_the_scenarios(header, cell, factor):
    fleet = f"capacity,Average speed {header}\n2000,{cell}"
    assert read(fleet=fleet).scenario.fleet[0].speed_factor == factor


def test_a_list_may_be_written_as_a_program_prints_it():
    orders = two_orders("demand,trucks_allowed", "1,\"['van', 'truck']\"", "1,[]")
    assert [r.vehicles for r in read(orders).scenario.retailers] == [("van", "truck"), ()]


def test_names_beside_repeated_types_name_the_vehicles():
    fleet = read(
        fleet="Name,Type,capacity,Working time limit\nAnn,van,2000,9:00\nJoe,van,2000,"
    ).scenario.fleet
    assert [(v.name, v.type) for v in fleet] == [("Ann", "van"), ("Joe", "van")]
    assert fleet[0].max_duration == 540


def test_a_list_of_legs_is_told_from_a_matrix():
    legs = "from,to,km\n" + "".join(f"{a},{b},1\n" for a in "AB" for b in "AB")
    assert "one leg a row" in str(refusal(matrix=legs))


def test_nameless_rows_that_say_the_same_are_so_many_vehicles():
    fleet = read(fleet="index,capacity\n0,2000\n1,2000").scenario.fleet
    assert [vehicle.count for vehicle in fleet] == [1, 1]


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("Tail lift", ("yes", "no"), "asks of a vehicle"),
        ("Empties", ("2", "0"), "pickups"),
        ("Type", ("Frozen", "Dry"), "Any vehicle"),
        ("Zzz", ("AM", "PM"), "these times"),
        ("UOM", ("KG", "PAL"), "as if alike"),
        ("origin_lat", ("48.1", "47.5"), "these positions"),
    ],
)
def test_an_unused_column_that_would_change_the_plan_is_not_called_harmless(header, cells, words):
    (warning,) = read(two_orders(f"demand,{header}", *(f"1,{cell}" for cell in cells))).warnings
    assert words in warning.message and not warning.harmless


def test_a_price_of_time_is_converted_from_the_unit_in_its_header():
    fleet = "capacity,Overtime cost per hour,Cost per minute,Max hours\n9,30,0.5,8"
    (vehicle,) = read(two_orders("demand", "1"), fleet).scenario.fleet
    assert (vehicle.overtime_penalty, vehicle.cost_per_hour, vehicle.max_duration) == (0.5, 30, 480)


def test_docklines_own_results_are_never_read_and_the_reading_names_what_was(tmp_path):
    results = {
        "retailers.csv": (RELEASED / "eight-shops-stops.csv").read_bytes(),
        "scenario.xlsx": (RELEASED / "eight-shops-report.xlsx").read_bytes(),
        "plan.json": (RELEASED / "eight-shops.json").read_bytes(),
    }
    reading = read_folder(tmp_path, CLEAN | {"tuesday.csv": CLEAN["retailers.csv"]} | results)
    assert (reading.scenario, reading.warnings) == (read().scenario, ())
    assert {path.name for path in reading.paths} == {"tuesday.csv", "fleet.csv", "scenario.toml"}
    for name, data in results.items():
        with pytest.raises(InputError, match="a result that Dockline wrote"):
            read_files({name: data})


def test_a_file_that_is_passed_over_is_named_with_the_reason():
    error = str(refusal(None, tuesday="Client,Colour\nA,red"))
    assert "Not used: tuesday.csv. It has no column of demands" in error


def test_the_settings_say_which_of_two_files_is_the_table():
    files = CLEAN | {
        "retailers.csv": None,
        "a.csv": two_orders("kg", "1"),
        "b.csv": two_orders("kg", "2"),
    }
    with pytest.raises(InputError, match=r'file = "a.csv" under \[reading.retailers\]'):
        read_files(files)
    files["scenario.toml"] += '[reading.retailers]\nfile = "b.csv"'
    assert read_files(files).scenario.retailers[0].demand == 2


@pytest.mark.parametrize(
    ("column", "needs"),
    [
        (("cold_chain", "TRUE", "FALSE"), "cold"),
        (("Goods", "Frozen", "Dry"), "cold"),
        (("Needs tail lift", "ja", ""), "taillift"),
    ],
)
def test_columns_of_yes_and_no_are_needs_and_features(column, needs):
    header, first, second = column
    fleet = "capacity,Refrigerated,Tail lift\n9,yes,1\n9,no,0"
    reading = read(two_orders(f"demand,{header}", f"1,{first}", f"1,{second}"), fleet)
    assert [retailer.needs for retailer in reading.scenario.retailers] == [(needs,), ()]
    assert [vehicle.features for vehicle in reading.scenario.fleet] == [(needs,), ()]


def test_a_dash_or_null_is_a_blank():
    orders = "id,x,y,demand,window_end,needs\ndepot,0,0,-,-,-\nA,1,2,3,NULL,None"
    (retailer,) = read(orders).scenario.retailers
    assert (retailer.window_end, retailer.needs) == (float("inf"), ())


@pytest.mark.parametrize(
    "tables",
    [
        {"retailers": "id,location,x,y,demand\n0,North Depot,7,8,3\n1,Mill,1,2,3"},
        {"retailers": "id,x,y,demand,is_depot\nA,1,2,3,False\nB,7,8,0,True"},
        {"retailers": "order,site_id,kg\n1,A,3", "sites": "id,type,x,y\nD,DEPO,7,8\nA,DEST,1,2"},
    ],
)
def test_a_missing_depot_is_the_row_that_is_called_one(tables):
    scenario = read(**tables, settings=None).scenario
    assert (scenario.depot.position, len(scenario.retailers)) == (Point(7, 8), 1)


def test_a_cell_in_another_unit_than_its_header_is_converted():
    fleet = "type,Capacity (kg)\ntruck,3.5 t\nvan,800\n"
    scenario = read(two_orders("Weight (kg)", "500", "1.2 t"), fleet).scenario
    assert [retailer.demand for retailer in scenario.retailers] == [500, 1200]
    assert [vehicle.capacity for vehicle in scenario.fleet] == [3500, 800]


def test_bare_numbers_beside_tonnes_draw_a_warning_if_the_header_has_no_unit():
    reading = read(two_orders("demand", "1"), "type,capacity\nvan,800\ntruck,3.5 t\n")
    assert "capacity: Numbers with no unit are read as tonnes" in text_of(reading.warnings)


@pytest.mark.parametrize("rounds", ["sm rf", "s m r f", "f r m s", "rf sm", "r s f m"])
def test_uploads_in_turn_give_what_they_give_together(rounds):
    files = {
        "retailers.csv": "id,x,y,demand,Stay\ndepot,0,0,0,\nA,1,1,5,2\n",
        "fleet.csv": "type,capacity\nvan,9\n",
        "matrix.csv": "from,depot,A\ndepot,0,4\nA,4,0\n",
        "scenario.toml": 'name = "Day"\nunit_processing_time = 1\nlate_penalty = 9\n'
        '[reading.retailers]\nunits = { Stay = "hours" }',
    }
    draft = Draft()
    for letters in rounds.split():
        draft = with_upload(draft, as_files({n: files[n] for n in files if n[0] in letters}))
    reading = review(draft).reading()
    assert reading.scenario == read_files(files).scenario
    assert reading.scenario.retailers[0].service_time == 120
    assert not reading.warnings


def test_a_table_of_the_depot_is_not_overruled_in_silence():
    reading = read("id,x,y,demand\ndepot,0,0,0\nA,1,1,5\n", settings="", depot="id,x,y\nD,5,5\n")
    assert reading.scenario.depot.position == Point(0, 0)
    assert "depot.csv, row 2: This was not used: the depot is row 2" in text_of(reading.warnings)


def test_places_do_not_fill_blanks_in_another_unit():
    orders = "Order no,Customer ID,Weight,Service time (min)\n1,2,10,5\n2,1,20,\n"
    places = "id,x,y,Service time (s)\n1,1,2,90\n2,3,4,60\n"
    assert "fills its blanks in another unit" in str(refusal(orders, places=places))
    scenario = read(orders, places=places.replace("(s)", "(min)")).scenario
    assert [retailer.service_time for retailer in scenario.retailers] == [5, 90]


@pytest.mark.parametrize(
    ("header", "cell", "depot"),
    [
        ("position", "POINT(9.1 48.1)", "x = 9\ny = 48"),
        ("position", "9.1, 48.1", "x = 9\ny = 48"),
        ("position (y, x)", "48.1, 9.1", "x = 9\ny = 48"),
        ("position", "48.1, 9.1", "lon = 9\nlat = 48"),
        ("position (lng, lat)", "9.1, 48.1", "lon = 9\nlat = 48"),
        ("position (lng, lat)", "POINT(9.1 48.1)", "lon = 9\nlat = 48"),
    ],
)
def test_both_axes_in_one_cell_are_read_in_their_order(header, cell, depot):
    reading = read(f'id,"{header}",demand\nA,"{cell}",5\n', settings=f"[depot]\n{depot}")
    assert reading.scenario.retailers[0].position == Point(9.1, 48.1)


def test_a_length_of_time_under_hhmm_is_hours_and_minutes():
    scenario = read(two_orders("demand,Service time (hhmm)", "1,0130", "1,15")).scenario
    assert [retailer.service_time for retailer in scenario.retailers] == [90, 15]


def test_lines_that_are_added_up_keep_what_any_of_them_tells_the_driver():
    lines = "id,x,y,demand,address,phone\nA,1,1,5,,\nA,1,1,5,1 Quay,123\n"
    settings = "[depot]\nx = 0\ny = 0\n[reading.retailers]\nadd_up = true"
    (retailer,) = read(lines, settings=settings).scenario.retailers
    assert (retailer.demand, retailer.address, retailer.phone) == (10, "1 Quay", "123")
