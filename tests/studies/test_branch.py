from dockline import solve
from dockline.studies import changes
from dockline.studies.branch import plan_branch
from dockline.studies.generate import day_scenario
from tests.studies.plans import QUICK, plan_of, street


def test_a_relaxed_branch_is_never_dearer_than_its_parent_however_little_time_it_gets():
    day = day_scenario(60, "busy", 3)
    parent = solve(day, **QUICK | {"iterations": 3000}, workers=1)
    branch = plan_branch(day, changes.widen_windows(day, 1, 1), parent, time_limit=0.001)
    assert branch.parent is parent
    assert branch.plan.cost.total <= parent.cost.total


def test_a_parent_whose_plan_is_out_of_date_is_planned_first():
    day = changes.scale_demand(street(), 1.5)
    stale = plan_of(street(), "truck ABCD")
    branch = plan_branch(day, changes.drop_retailers(day, ["A"]), stale, time_limit=0.1)
    assert branch.parent.scenario == day
    assert {stop.retailer for stop in branch.plan.stops} == set("BCD")
