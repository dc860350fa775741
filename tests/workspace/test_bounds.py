"""A bound is passed on only if it was proven, and none outlives a plan that undercuts it."""

import json
from dataclasses import replace

import pytest

from dockline.model import Batch, Depot, Point, Retailer, Scenario, VehicleType, evaluate
from dockline.model.plan_file import plan_to_json
from dockline.model.text import describe_gap
from dockline.studies.replanning import with_higher_bound
from dockline.workspace.desk import Desk
from dockline.workspace.reopen import reopen_plan
from dockline.workspace.shelf import SAVED_PLANS
from tests.workspace.work import run_sql

DAY = Scenario(
    depot=Depot(position=Point(0, 0)),
    retailers=tuple(Retailer(id=name, position=Point(0, 25), demand=1) for name in "AB"),
    fleet=(VehicleType(name="van", capacity=2),),
)
CHEAP = evaluate(DAY, [Batch(0, (1, 2))])  # costs 50
DEAR = evaluate(DAY, [Batch(0, (1,)), Batch(0, (2,))])  # costs 100
FALSE = replace(DEAR, lower_bound=100.0)


@pytest.mark.parametrize(
    ("earlier", "changes", "new", "kept"),
    [
        (45, {"name": "Only a new name"}, 25, 45),
        (45, {}, None, 45),
        (25, {}, 45, 45),
        (None, {}, None, None),
        (45, {"late_penalty": 77}, 25, 25),
        (55, {}, 25, 25),
    ],
)
def test_planning_again_keeps_the_higher_bound_of_the_same_inputs(earlier, changes, new, kept):
    before = replace(DEAR, lower_bound=earlier, scenario=replace(DAY, **changes))
    assert with_higher_bound(replace(CHEAP, lower_bound=new), before).lower_bound == kept


def test_a_bound_from_a_file_stays_its_claim_wherever_the_plan_goes():
    opened = reopen_plan(plan_to_json(FALSE).encode(), "edited.json", DAY).plan
    Desk("one", lambda: DAY).set_plan(opened)
    SAVED_PLANS.save("a", opened)
    SAVED_PLANS.copy("a", "b")
    exported = plan_to_json(SAVED_PLANS.load("b"))
    again = reopen_plan(exported.encode(), "again.json", DAY).plan
    assert [json.loads(exported)[key] for key in ("status", "lower_bound")] == ["feasible", None]
    for plan in (opened, Desk("one", lambda: DAY).plan, SAVED_PLANS.load("b"), again):
        assert (plan.lower_bound, plan.claimed_bound, plan.status) == (None, 100, "feasible")
        assert describe_gap(plan) == "unchecked: its file claims that no plan is cheaper"
        assert with_higher_bound(DEAR, plan) == DEAR


@pytest.mark.parametrize("false", [FALSE, replace(DEAR, claimed_bound=100.0)])
def test_a_stored_bound_that_a_later_plan_undercuts_is_gone_for_good(false):
    SAVED_PLANS.save("false", false)
    SAVED_PLANS.save("true", replace(DEAR, lower_bound=50.0))
    desk = Desk("one", lambda: DAY)
    desk.keep_plan("aside", false)
    desk.set_plan(replace(CHEAP, lower_bound=100.0))  # as an edit by hand carries it over
    assert (desk.plan, desk.named_plans) == (CHEAP, {"aside": DEAR})
    desk.set_plan(false)  # as Undo brings it back
    again = Desk("one", lambda: DAY)
    assert desk.plan == again.plan == again.named_plans["aside"] == DEAR
    assert (SAVED_PLANS.load("false"), SAVED_PLANS.load("true").lower_bound) == (DEAR, 50)


def test_false_bounds_that_the_first_release_stored_are_dropped_as_they_open():
    for name, plan in {"dear": DEAR, "cheap": CHEAP}.items():
        SAVED_PLANS.save(name, plan)
    run_sql("UPDATE entries SET plan = json_set(plan, '$.lower_bound', 100.0)")
    assert (SAVED_PLANS.load("dear"), SAVED_PLANS.load("cheap")) == (DEAR, CHEAP)
