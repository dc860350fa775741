import csv
import io
import threading
from dataclasses import replace

import pytest

from dockline import InputError, solve
from dockline.intake.fields import FLEET_FIELDS
from dockline.model import Point
from dockline.reports.charts.sweep import sweep_figure
from dockline.studies.generate import day_scenario
from dockline.studies.sweep import check_variations, parse_vary, sweep
from dockline.studies.sweep.settings import settings_of
from dockline.studies.sweep.variations import suggested_values, varied
from tests.scenarios import awkward_scenario
from tests.studies.plans import QUICK, plates, street, with_orders


def run(scenario, *texts, **options):
    return sweep(scenario, [parse_vary(text) for text in texts], **QUICK | {"workers": 1} | options)


def totals(result):
    return [record["total"] for record in result.records()]


def test_the_csv_has_a_row_for_each_combination_with_its_settings_and_total():
    result = run(street(), "late_penalty=1,4", "production_start=0, 0:30", "speed=60")
    rows = list(csv.DictReader(io.StringIO(result.to_csv())))
    assert list(rows[0])[:4] == ["late_penalty", "production_start", "speed", "total"]
    assert [(r["late_penalty"], r["production_start"]) for r in rows] == [
        ("1", "0"),
        ("1", "0:30"),
        ("4", "0"),
        ("4", "0:30"),
    ]
    alone = solve(replace(street(), late_penalty=4, production_start=30), **QUICK, workers=1)
    assert float(rows[3]["total"]) == pytest.approx(alone.cost.total)


@pytest.mark.parametrize("geographic", [False, True])
def test_every_setting_takes_its_suggested_values_and_changes_the_scenario(geographic):
    day = replace(street(), geographic=geographic, clock_times=geographic)
    for name in settings_of(day):
        variation = parse_vary(f"{name}={suggested_values(day, name)}")
        check_variations(day, [variation])
        versions = {varied(day, {name: value}).fingerprint for value in variation.values}
        assert len(versions) == len(variation.values) > 2, name


def test_a_factor_acts_on_the_varied_setting_whichever_is_named_first():
    values = {"late_penalty_factor": 2, "late_penalty": 3, "depot.y": 2, "depot.x": 1}
    day = varied(street(), values)
    assert (day.late_penalty, day.depot.position) == (6, Point(1, 2))


@pytest.mark.parametrize(
    ("texts", "reason"),
    [
        (["late_penalty"], "Write it as late_penalty=1,2,4"),
        (["late_penalty="], "Write it as"),
        (["late_penalti=1"], "Did you mean late_penalty. Choose from: production_start, .*van"),
        (["late_penalty=1,two"], 'cannot be "two". Give a number, 0 or more'),
        (["setup_cost=-1,nan,inf"], '(?s)"-1".*"nan".*"inf"'),
        (["speed=0"], "above 0"),
        (["production_start=soon"], "clock time"),
        (["fleet.van.count=1.5,-1"], '(?s)"1.5".*"-1".*whole number'),
        (["speed=50,50.0"], "a value twice"),
        (["speed=50", "speed=60"], "varied twice"),
        ([], "Nothing is varied"),
        ([f"{n}={str(list(range(1, 102)))[1:-1]}" for n in ("speed", "late_penalty")], "10,201"),
    ],
)
def test_a_bad_variation_is_refused_with_the_remedy(texts, reason):
    with pytest.raises(InputError, match=reason):
        run(street(), *texts)


@pytest.mark.parametrize("option", [{"time_limit": 0}, {"method": "luck"}, {"workers": 0}])
def test_a_bad_option_is_refused_once_and_not_on_every_row(option):
    with pytest.raises(InputError):
        run(street(), "speed=50", **option)


def test_a_setting_that_retailers_override_draws_a_warning():
    vary = [parse_vary("late_penalty=1,2")]
    (warning,) = check_variations(awkward_scenario(0, 10), vary)
    assert "Vary late_penalty_factor" in warning.message
    assert check_variations(street(), vary) == ()


def test_an_impossible_combination_is_a_row_that_says_why():
    result = run(street(), "demand_factor=1,2,5", "fleet.van.count=0,inf")
    assert [row.plan is not None for row in result.rows] == [True, True, False, True, False, False]
    assert "counted fleet holds 20" in result.rows[2].note
    assert "largest vehicle (truck)" in result.rows[5].note
    assert result.records()[2]["status"] == "no plan"


def test_the_same_seed_and_iterations_give_the_same_rows_on_any_number_of_workers():
    day, vary = day_scenario(30, "busy", 1), "late_penalty=1,2,4,8"
    assert run(day, vary).to_csv() == run(day, vary, workers=3).to_csv()


def test_a_value_that_relaxes_never_looks_dearer_even_after_a_hasty_search():
    margins = [4, 0, 7, 2, 6, 1, 5, 3]
    vary = f"window_margin={','.join(map(str, margins))}"
    costs = totals(run(day_scenario(40, "busy", 2), vary, iterations=5))
    assert [cost for _, cost in sorted(zip(margins, costs, strict=True))] == sorted(costs)[::-1]


def test_stop_keeps_the_finished_rows_and_marks_the_rest():
    stop = threading.Event()
    vary = f"speed={','.join(map(str, range(30, 60)))}"
    result = run(
        day_scenario(30, "busy", 1),
        vary,
        iterations=3000,
        stop=stop,
        progress=lambda done, _: stop.set() if done == 2 else None,
    )
    assert all(row.plan and not row.note for row in result.rows[:2])
    assert result.rows[-1].status == "not solved"
    assert "stopped" in result.rows[-1].note


def test_one_setting_draws_a_rising_axis_with_a_gap_where_there_is_no_plan():
    result = run(street(), "demand_factor=2,5,1")
    figure = sweep_figure(result)
    assert figure.data[0].x == (1, 2, 5)
    assert figure.data[0].y == (totals(result)[2], totals(result)[0], None)
    assert [note.text for note in figure.layout.annotations] == ["no plan"]


def test_two_settings_draw_a_heat_map_with_the_first_across():
    result = run(street(), "late_penalty=1,2,3", "fleet.truck.count=inf,0")
    (heat,) = sweep_figure(result).data
    assert [list(line) for line in heat.z] == [totals(result)[1::2], totals(result)[::2]]


def test_every_declared_number_can_be_varied_and_adds_its_columns_only_where_used():
    plain = list(run(street(), "setup_cost=0").records()[0])
    assert plain[1:7] == ["total", "fixed", "travel", "earliness", "lateness", "vehicles"]
    records = run(street(), "setup_cost=0,5", "fleet.*.max_trips=1,2").records()
    assert set(records[0]) - set(plain) == {"fleet.*.max_trips", "setup", "trips"}
    assert records[2]["setup"] == 5 * records[2]["trips"]
    declared = {name for name, field in FLEET_FIELDS.items() if field.is_numeric}
    assert {f"fleet.van.{name}" for name in declared} <= settings_of(street()).keys()


def test_named_vehicles_are_varied_by_their_type_and_shifts_by_the_clock():
    day = with_orders(replace(street(), fleet=plates("X", "Y")), "A", loads={"volume": 1})
    (shift_end,) = parse_vary("fleet.van.shift_end=2:30").values
    day = varied(day, {"fleet.van.shift_end": shift_end, "fleet.Y.capacity_volume": 3})
    assert [(v.shift_end, v.capacities) for v in day.fleet] == [(150, ()), (150, (("volume", 3),))]


def test_a_shift_may_move_past_its_old_end_when_both_ends_are_varied():
    day = replace(street(), fleet=plates("X", "Y", shift_start=0, shift_end=300))
    result = run(day, "fleet.*.shift_start=400", "fleet.*.shift_end=350,700")
    assert [row.status for row in result.rows] == ["no plan", "feasible"]
    assert "would end before it starts" in result.rows[0].note
