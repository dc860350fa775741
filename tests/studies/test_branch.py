from dockline import solve
from dockline.studies.branch import Answers, Branch, plan_branch
from dockline.studies.changes.day import scale_demand, start_production_at, widen_windows
from dockline.studies.changes.orders import drop_retailers
from dockline.studies.generate import day_scenario
from dockline.studies.replanning import count_moves
from tests.studies.plans import QUICK, plan_of, street


def test_a_relaxed_branch_is_never_dearer_than_its_parent_however_little_time_it_gets():
    day = day_scenario(60, "busy", 3)
    parent = solve(day, **QUICK | {"iterations": 3000}, workers=1)
    branch = plan_branch(day, widen_windows(day, 1, 1), parent, time_limit=0.001)
    fitted, afresh = branch.answers
    assert branch.parent is parent
    assert afresh.cost.total <= fitted.cost.total <= parent.cost.total
    assert afresh.cost.total <= (branch.better_parent or parent).cost.total


def test_a_parent_whose_plan_is_out_of_date_is_planned_first():
    day = scale_demand(street(), 1.5)
    stale = plan_of(street(), "truck ABCD")
    branch = plan_branch(day, drop_retailers(day, ["A"]), stale, time_limit=0.1)
    assert branch.parent.scenario == day
    assert {stop.retailer for stop in branch.answers.afresh.stops} == set("BCD")


def test_the_luck_of_a_branchs_search_goes_to_the_parent_and_is_not_the_changes_effect():
    poor = plan_of(street(), "van AC", "van BD")
    changed = scale_demand(street(), 0.99)
    branch = plan_branch(street(), changed, poor, move_penalty=1000, time_limit=0.5)
    fitted, afresh = branch.answers
    assert count_moves(poor, fitted) == 0 < count_moves(poor, afresh)
    assert branch.better_parent.scenario == street()
    assert 0 <= branch.better_parent.cost.total - afresh.cost.total < 2
    assert poor.cost.total - afresh.cost.total > 20
    assert 0 <= branch.effect.saving < 2


def test_an_unproven_effect_says_that_both_sides_had_each_others_routes():
    parent = plan_of(street(), "van AB", "van CD")
    later = plan_of(start_production_at(street(), 10), "van AB", "van CD")
    effect = Branch(parent, Answers(later, later), None).effect
    assert (effect.saving, effect.certain) == (-20, False)
    assert "more than one search's luck, though it is not proven" in effect.verdict
