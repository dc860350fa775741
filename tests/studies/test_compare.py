from dataclasses import replace

import pytest

from dockline import InputError
from dockline.model.what_fits import with_what_fits
from dockline.studies.compare import compare
from tests.studies.plans import plan_of, street

DAY = street()
LENIENT = replace(DAY, late_penalty=0.5)
BASE = plan_of(DAY, "van AB", "van CD")  # 40 fixed, 120 travel, 50 lateness
BRANCH = plan_of(LENIENT, "van AB", "van CD")


def difference(base, branch):
    return compare({"base": base, "branch": branch}).differences[0]


def changes(before, after):
    return {move.retailer: move.change for move in difference(before, after).moves}


def test_measures_give_cost_by_part_vehicles_and_lateness():
    comparison = compare([("vans", BASE), ("truck", plan_of(DAY, "truck ABCD"))])
    measures = {measure.label: measure.values for measure in comparison.measures}
    assert measures["Total cost"] == (210, 190)
    assert measures["Travel cost"] == (120, 80)
    assert measures["Vehicles: van"] == (2, 0)
    assert measures["Late stops"] == (2, 3)
    assert measures["Minutes late"] == (50, 60)


def test_one_plan_is_no_comparison():
    with pytest.raises(InputError, match="two plans"):
        compare({"base": BASE})


@pytest.mark.parametrize(
    ("base_bound", "branch_bound", "certain", "words"),
    [
        (210, 185, True, "Both plans are proven best"),
        (200, None, True, "At least 15.00 of that is proven"),
        (180, 185, False, "at most 16.7% above the best possible, so a longer search could"),
        (80, 185, False, "has only a weak proof, so a longer search could"),
        (None, 185, False, "no proven gap"),
        (None, None, False, "With the routes left as they were, the change saves 25.00"),
    ],
)
def test_a_saving_is_certain_only_beyond_the_gap(base_bound, branch_bound, certain, words):
    found = difference(
        replace(BASE, lower_bound=base_bound), replace(BRANCH, lower_bound=branch_bound)
    )
    assert (found.saving, found.certain) == (25, certain)
    assert found.verdict.startswith("Saves 25.00 (11.9%).")
    assert words in found.verdict


def test_a_rise_in_cost_is_weighed_against_the_gap_of_the_branch():
    assert not difference(replace(BRANCH, lower_bound=185), BASE).certain
    found = difference(BRANCH, replace(BASE, lower_bound=200))
    assert found.certain
    assert found.verdict.startswith("Costs 25.00 (13.5%) more.")


def test_better_routes_that_need_no_change_are_put_down_to_the_search():
    found = difference(BASE, plan_of(LENIENT, "truck ABCD"))
    assert not found.certain
    assert "Of that, 20.00 comes from the search" in found.verdict


def test_a_new_orders_cost_is_not_put_down_to_the_search_when_planning_what_fits():
    day = with_what_fits(DAY)
    more = replace(day, retailers=(*day.retailers, replace(day.retailers[0], id="E")))
    found = difference(plan_of(day, "van AB", "van CD"), plan_of(more, "van AB", "van CD", "van E"))
    assert found.saving < 0 and "comes from the search" not in found.verdict


def test_a_batch_made_at_another_time_has_not_moved():
    assert changes(BASE, plan_of(DAY, "van CD", "van AB")) == {}


def test_only_the_stop_that_moved_is_listed():
    truck = plan_of(DAY, "truck ABCD")
    assert changes(truck, plan_of(DAY, "truck BCDA")) == {"A": "Another position"}
    assert changes(truck, plan_of(DAY, "van B", "truck ACD")) == {"B": "Another route"}


def test_added_and_dropped_stops_and_new_vehicle_types_are_told_apart():
    day = replace(DAY, retailers=(*DAY.retailers[1:], replace(DAY.retailers[0], id="E")))
    assert changes(BASE, plan_of(day, "truck B", "van CD", "van E")) == {
        "A": "Dropped",
        "B": "Another vehicle",
        "E": "Added",
    }
