import json
import math
import pickle
from dataclasses import replace

import pytest

from dockline import InputError
from dockline.model import Batch, Cost, Depot, Point, Retailer, Scenario, VehicleType, evaluate
from dockline.model.plan_file import plan_from_json, plan_to_json
from dockline.model.text import describe_gap, format_time

DAY = Scenario(
    retailers=(
        Retailer(id="A", position=Point(3, 4), demand=0.1, processing_time=10, service_time=2),
        Retailer(id="B", position=Point(3, 0), demand=0.2, window_end=30, late_penalty=3),
        Retailer(id="C", position=Point(0, 6), demand=0.2, window_start=50, early_penalty=math.inf),
    ),
    fleet=(VehicleType(name="van", capacity=0.3, fixed_cost=7, cost_per_distance=2, count=2),),
    depot=Depot(position=Point(0, 0)),
    production_start=5,
    unit_processing_time=20,
    speed=30,
)
BATCHES = [Batch(0, (1, 2)), Batch(0, (3,))]


def test_a_plan_costs_what_it_does_on_paper():
    plan = evaluate(DAY, BATCHES)
    assert [(o.retailer, o.start, o.end) for o in plan.production] == [
        ("A", 5, 15),
        ("B", 15, 19),
        ("C", 19, 23),
    ]
    assert [stop.service_start for stop in plan.stops] == [29, 39, 50]
    assert plan.cost == Cost(fixed=14, travel=48, earliness=0, lateness=27)


@pytest.mark.parametrize(
    ("batches", "reason"),
    [
        ([Batch(0, (1, 2))], '"C" is visited 0 times'),
        ([Batch(0, (1, 2)), Batch(0, (3, 1))], '"A" is visited 2 times'),
        ([Batch(0, (1,)), Batch(0, (2, 3))], "Route 2 carries 0.4, but its vehicle"),
        ([Batch(0, (k,)) for k in (1, 2, 3)], "uses 3 vehicles of type van, but the fleet has 2"),
        ([*BATCHES, Batch(0, ())], "Route 3 has no stops"),
    ],
)
def test_batches_that_are_no_plan_are_refused_with_the_reason(batches, reason):
    with pytest.raises(InputError, match=reason):
        evaluate(DAY, batches)


def test_great_circle_distances_are_kilometres_times_the_detour_factor():
    pole = Retailer(id="pole", position=Point(x=77, y=90), demand=0)
    scenario = replace(DAY, retailers=(pole,), geographic=True, detour_factor=1.5)
    assert scenario.arrays.distance[0, 1] == pytest.approx(1.5 * 10_007.56, rel=1e-6)


def test_a_fingerprint_follows_the_inputs_and_not_the_name_or_the_type_of_a_number():
    assert replace(DAY, name="Monday", speed=30.0).fingerprint == DAY.fingerprint
    assert pickle.loads(pickle.dumps(DAY)).fingerprint == DAY.fingerprint
    assert replace(DAY, speed=31).fingerprint != DAY.fingerprint


@pytest.mark.parametrize(
    ("bound", "status", "words"),
    [
        (88.995, "optimal", "proven best"),
        (88.98, "feasible", "at most 0.1% above the best possible"),
        (80, "feasible", "at most 11.3% above the best possible"),
        (70, "feasible", "at most 27.2% above the best possible"),
        (32.339, "feasible", "weak proof: no plan costs under 32.33"),
        (None, "feasible", "not proven how close to the best"),
    ],
)
def test_a_plan_claims_no_more_than_its_bound_proves(bound, status, words):
    plan = replace(evaluate(DAY, BATCHES), lower_bound=bound)
    assert (plan.status, describe_gap(plan)) == (status, words)


def test_times_are_shown_the_way_they_were_given():
    assert [format_time(t, True) for t in (510, 59.7, 1560)] == ["08:30", "01:00", "1d 02:00"]
    assert format_time(510.04, False) == "510"


def test_a_plan_file_opens_again_whole():
    plan = replace(evaluate(DAY, BATCHES), method="auto", seconds=1.5, lower_bound=80.0)
    assert plan_from_json(DAY, plan_to_json(plan), trusted=True) == plan


def test_a_files_bound_is_its_claim_and_never_becomes_a_proof():
    edited = plan_to_json(replace(evaluate(DAY, BATCHES), lower_bound=89.0))
    plan = plan_from_json(DAY, edited)
    assert (plan.lower_bound, plan.claimed_bound, plan.status) == (None, 89.0, "feasible")
    assert describe_gap(plan) == "unchecked: its file claims that no plan is cheaper"
    assert plan_from_json(DAY, plan_to_json(plan), trusted=True) == plan


def test_a_bound_proven_for_another_scenario_is_dropped():
    plan = replace(evaluate(DAY, BATCHES), lower_bound=80.0)
    opened = plan_from_json(replace(DAY, late_penalty=0), plan_to_json(plan), trusted=True)
    assert opened.lower_bound is opened.claimed_bound is None


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["format"], 3, "format 3, and this Dockline reads up to format 2"),
        (["lower_bound"], 90, "above the plan's cost"),
        (["routes"], {}, '"routes" must be a list'),
        (["routes", 0, "vehicle"], "bike", 'no vehicle "bike"'),
        (["routes", 0, "departure"], 16, 'leaves before the order of "B" is made'),
        (["routes", 0, "departure"], math.nan, '"departure" must be a number'),
        (["routes", 0, "stops", 1, "service_start"], 38, 'serves "B" before it can get there'),
        (["routes", 0, "stops", 1, "retailer"], "Z", 'no retailer "Z"'),
        (["routes", 1, "stops", 0, "service_start"], 49, 'serves "C" early'),
        (["production", 1, "start"], 14, "starts before the workstation is free"),
        (["production", 2, "end"], 22, "gets 3 minutes on the workstation, but takes 4"),
        (["production", 2, "retailer"], "B", '"C" is made 0 times'),
    ],
)
def test_a_broken_plan_file_is_refused_with_the_rule_that_it_breaks(path, value, reason):
    entry = document = json.loads(plan_to_json(evaluate(DAY, BATCHES)))
    for key in path[:-1]:
        entry = entry[key]
    entry[path[-1]] = value
    with pytest.raises(InputError, match=reason):
        plan_from_json(DAY, json.dumps(document))


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff\xfe{", b"[" * 100_000])
def test_what_is_no_plan_file_gets_a_message(content):
    with pytest.raises(InputError, match=r"monday\.json: This is not"):
        plan_from_json(DAY, content, "monday.json")
