"""What if, Compare, Sweep and Adjust, driven as a planner would."""

from dataclasses import replace

import pytest

from dockline.model import VehicleType
from dockline.model.matrix import Matrix
from dockline.model.what_fits import with_what_fits
from dockline.studies.compare import compare
from dockline.studies.two_stage import ROUTING_FIRST, TOGETHER
from pages.parts import jobs
from pages.parts.history import is_adjusted
from pages.parts.study.changes import CHANGES
from tests.dashboard.driving import checked, desk_of, finish_jobs, open_page, press
from tests.studies.plans import plan_of, routes_of, street, with_orders

PLAN = plan_of(street(), "van AB", "van CD")  # costs 210
TRUCK = plan_of(street(), "truck ABCD")  # costs 190


def fill(app, kind, label, value):
    next(widget for widget in getattr(app, kind) if widget.label == label).set_value(value)
    return checked(app.run())


def pick_changes(app, *kinds):
    return checked(app.pills[0].set_value(list(kinds)).run())


def can_press(app, label):
    return not next(button for button in app.button if button.label == label).disabled


def metric(app, label):
    return next(metric for metric in app.metric if metric.label == label)


def words(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


def test_two_clicks_plan_a_branch_which_can_be_compared_and_taken():
    app = pick_changes(open_page("what_if", plan=PLAN), "Wider windows")
    finish_jobs(press(fill(app, "number_input", "Seconds to plan", 1), "Plan the branch"))
    desk = desk_of(app)
    branch = desk.named_plans["Windows 30 min wider"]
    assert branch.cost.total < PLAN.cost.total
    assert (desk.plan, desk.scenario) == (PLAN, street())

    press(app, "Compare side by side")
    assert app.multiselect[0].value == ["Today's plan", *desk.named_plans]
    fill(app.switch_page("pages/compare.py").run(), "selectbox", "Plan", "Windows 30 min wider")
    press(app, "Make it today's plan")
    assert (desk.plan, desk.scenario) == (branch, branch.scenario)
    assert desk.named_plans["Earlier plan"] == PLAN


@pytest.mark.parametrize("matrix", [False, True])
def test_every_change_can_be_stacked_on_one_branch(matrix, monkeypatch):
    started = []
    monkeypatch.setattr(jobs, "start", lambda kind, task, *_: started.append(task))
    day = replace(street(), distances=Matrix(street().arrays.distance) if matrix else None)
    app = pick_changes(open_page("what_if", day), *CHANGES)
    fill(fill(app, "selectbox", "Limit", "Remove it"), "selectbox", "Setting", "setup_cost")
    fill(
        fill(app, "text_input", "New value", "4"),
        "selectbox",
        "The floor",
        "Gets more workstations",
    )
    press(fill(app, "multiselect", "Retailers to drop", ["B"]), "Plan the branch")
    _, changed, _ = started[0].args
    assert list(changed.place_of) == ["A", "C", "D", "Rush order"]
    assert list(changed.vehicle_of) == ["truck", "hired"]
    assert (changed.production_start, changed.late_penalty) == (30, 2)
    assert (changed.retailer("A").demand, changed.retailer("A").window_end) == (5.5, 65)
    assert (changed.workstations, changed.setup_cost, changed.fleet[0].max_trips) == (2, 4, 2)
    assert changed.arrays.distance.shape == (5, 5)


def test_a_branch_with_no_plan_offers_to_plan_what_fits():
    day = replace(street(), fleet=street().fleet[1:])  # one truck, which today's orders fill
    app = pick_changes(open_page("what_if", plan=plan_of(day, "truck ABCD")), "Demand")
    finish_jobs(press(fill(app, "number_input", "Seconds to plan", 1), "Plan the branch"))
    assert "No plan exists" in words(app.error)
    finish_jobs(press(app, "Plan what fits"))
    assert len(desk_of(app).named_plans["Demand +10%"].skipped) == 1
    assert "leaves out 1 order against 0" in words(app.info)


def test_a_branch_that_plans_today_first_puts_the_plan_that_was_out_of_date_aside():
    today = replace(street(), late_penalty=3)
    app = pick_changes(open_page("what_if", today, PLAN), "Wider windows")
    finish_jobs(press(fill(app, "number_input", "Seconds to plan", 1), "Plan the branch"))
    assert (desk_of(app).plan.scenario, desk_of(app).named_plans["Earlier plan"]) == (today, PLAN)


def test_a_change_that_cannot_be_made_says_why_and_plans_nothing():
    app = pick_changes(open_page("what_if", plan=PLAN), "Demand", "Start time")
    checked(app.text_input[0].set_value("soon").run())
    assert "soon" in words(app.error)
    assert not can_press(app, "Plan the branch")


def test_the_savings_of_planning_together_are_shown_for_both_baselines():
    app = open_page("what_if", replace(street(), late_penalty=5))
    finish_jobs(press(fill(app, "number_input", "Seconds for each way", 1), "Plan all three ways"))
    assert metric(app, "Saved over routing first").value != "0.00"
    press(app, "Compare the three side by side")
    assert list(desk_of(app).named_plans) == app.multiselect[0].value
    assert len(app.multiselect[0].value) == 3


def test_serving_fewer_orders_is_not_shown_as_a_saving(monkeypatch):
    day = with_what_fits(street())
    ways = {TOGETHER: plan_of(day, "truck ABCD"), ROUTING_FIRST: plan_of(day, "van AB")}
    monkeypatch.setattr(jobs, "watch", lambda kind, _: kind == "together" and compare(ways))
    app = open_page("what_if", day)
    assert not app.metric and "leaves out 2 orders against 0" in words(app.info)


def test_a_sweep_of_what_fits_owns_up_to_the_price_and_searches_to_the_end(monkeypatch):
    started = []
    monkeypatch.setattr(jobs, "start", lambda kind, task, *_, **__: started.append(task))
    app = press(open_page("sweep", with_what_fits(street())), "Sweep")
    assert "adds 999,999" in words(app.info) and started[0].kwargs["method"] == "search"


def test_compare_shows_costs_the_verdict_and_the_moved_stops():
    app = open_page("compare", plan=PLAN, named_plans={"One truck": TRUCK})
    assert [metric.value for metric in app.metric] == ["210.00", "190.00"]
    assert "Saves 20.00" in words(app.success)
    assert list(app.dataframe[1].value["Id"]) == list("ABCD")
    press(app, "Remove")
    assert "needs two plans" in words(app.info)


def test_compare_keeps_a_planners_markup_as_text():
    day = replace(street(), fleet=(VehicleType(name="**van**", capacity=20),))
    plans = {"![x](y)": plan_of(day, "**van** ABCD")}
    app = open_page("compare", plan=PLAN, named_plans=plans)
    assert app.metric[1].label == r"\!\[x\]\(y\)"


def test_a_sweep_of_two_settings_gives_a_heat_map_and_names_what_has_no_plan():
    app = fill(open_page("sweep", plan=PLAN), "selectbox", "And, for a heat map", "demand_factor")
    app.text_input[0].set_value("1, 2")
    app.text_input[1].set_value("1, 5")
    finish_jobs(press(fill(app, "number_input", "Seconds for each plan", 1), "Sweep"))
    assert list(app.dataframe[0].value["Total"].notna()) == [True, False, True, False]
    assert "No plan for 2 of 4 combinations" in words(app.warning)
    assert "heatmap" in app.get("plotly_chart")[0].proto.spec


def test_a_bad_value_to_sweep_is_named():
    app = checked(open_page("sweep", plan=PLAN).text_input[0].set_value("1, fast").run())
    assert 'cannot be "fast"' in words(app.error)


def test_adjust_recosts_an_edit_refuses_an_impossible_one_and_undoes():
    app = fill(open_page("adjust", plan=PLAN), "selectbox", "Stop", "C")
    press(fill(app, "selectbox", "To", 0), "Move the stop")
    assert "carries 15" in words(app.error)
    assert desk_of(app).plan is PLAN

    press(fill(fill(app, "selectbox", "Route", 0), "selectbox", "Vehicle", 1), "Change the vehicle")
    assert (metric(app, "Total cost").value, metric(app, "Total cost").delta) == ("240.00", "30.00")
    press(fill(app, "selectbox", "To", 0), "Move the stop")
    press(fill(app, "selectbox", "Make the batch of", 1), "Move the batch")
    assert routes_of(desk_of(app).plan) == ["van D", "truck CAB"]

    press(app, "Undo")
    assert routes_of(desk_of(app).plan) == ["truck CAB", "van D"]
    press(app, "Undo all")
    assert desk_of(app).plan is PLAN
    assert not can_press(app, "Undo")


def test_a_stop_moves_to_one_of_its_best_places_in_a_click_and_the_sheet_says_so():
    app = fill(
        open_page("adjust", plan=plan_of(street(), "van A", "van B", "van CD")),
        "selectbox",
        "Stop",
        "A",
    )
    best = app.button(key="place-0")
    assert "−40.00" in best.label and "Route 2" in best.label
    checked(best.click().run())
    assert routes_of(desk_of(app).plan) == ["van AB", "van CD"]
    assert [route.number for route in desk_of(app).plan.routes] == [2, 3]
    told = [words for table in app.dataframe for words in table.value.get("Change", [])]
    assert "The route is called off." in told
    assert not any("Change" in table.value for table in press(app, "They have been told").dataframe)


def test_changes_add_up_on_the_sheet_until_it_is_handed_out():
    first, second = (plan_of(street(), "van BA", last) for last in ("van CD", "van DC"))
    app = open_page("compare", plan=PLAN, named_plans={"First": first, "Second": second})
    for name in ("First", "Second"):
        fill(app.switch_page("pages/compare.py").run(), "selectbox", "Plan", name)
        press(app, "Make it today's plan")
    (drivers,) = [t.value for t in app.dataframe if {"Vehicle", "Change"} <= set(t.value)]
    assert set(drivers["Route"][drivers["Change"].str.contains("is now stop")]) == {1, 2}


def test_a_branch_gives_two_answers_and_offers_the_parent_what_it_found():
    poor = plan_of(street(), "van AC", "van BD")
    app = pick_changes(open_page("what_if", plan=poor), "Start time")
    fill(fill(app, "number_input", "A move must save", 100.0), "number_input", "Seconds to plan", 1)
    finish_jobs(press(app, "Plan the branch"))
    assert metric(app, "Stops that move").value == "0"
    assert float(metric(app, "Planned afresh").value) < float(metric(app, "Fitted in").value)
    desk = desk_of(press(app, "Give them to Today\\'s plan"))
    assert (desk.plan.scenario, desk.plan.cost.total < poor.cost.total) == (street(), True)
    press(app, "Take the fitted plan")
    assert desk.scenario.production_start == 30
    assert sorted(sorted(batch.stops) for batch in desk.plan.batches) == [[1, 3], [2, 4]]


def test_planning_again_keeps_pinned_routes_and_can_be_undone():
    plan = plan_of(street(), "van BA", "van C", "van D")
    app = fill(open_page("adjust", plan=plan), "multiselect", "Routes to pin", [0])
    finish_jobs(press(fill(app, "number_input", "Seconds to plan", 1), "Plan the rest again"))
    routes = routes_of(desk_of(app).plan)
    assert sorted(routes) == ["van BA", "van CD"]
    assert app.multiselect[0].value == [routes.index("van BA")]
    assert is_adjusted(desk_of(app), desk_of(app).plan)  # so Plan would put it aside
    assert desk_of(press(app, "Undo")).plan is plan


def test_adjust_without_a_plan_points_the_way():
    assert "no plan yet" in words(open_page("adjust", street()).info)


@pytest.mark.parametrize(
    ("typed", "now", "by"),
    [("00:05", 1445, "02:00"), ("1d 00:05", 1445, "1d 02:00"), ("23:00", 1380, "02:00")],
)
def test_a_time_after_midnight_is_on_the_night_shifts_next_morning(typed, now, by, monkeypatch):
    started = []
    monkeypatch.setattr(jobs, "start", lambda kind, task, *_: started.append(task))
    night = replace(street(), production_start=23.5 * 60, clock_times=True)
    night = with_orders(night, "ABCD", window_end=25 * 60)
    app = pick_changes(open_page("mid_shift", plan=plan_of(night, "truck ABCD")), "Rush order")
    fill(fill(app, "text_input", "The time now", typed), "text_input", "Serve by", by)
    press(app, "Plan the rest of the day")
    (task,) = started
    assert (task.kwargs["now"], task.args[0].retailer("Rush order").window_end) == (now, 26 * 60)
