from dataclasses import replace

from dockline import samples
from dockline.model import VehicleType, edits
from dockline.model.text import format_cost
from dockline.workspace.shelf import SAVED_PLANS, SAVED_SCENARIOS
from dockline.workspace.turns import QUEUE
from pages.parts import jobs
from tests.dashboard.driving import checked, desk_of, finish_jobs, open_page, press
from tests.workspace.work import plan_for, some_scenario

SAMPLE = samples.load("Eight shops")


def metric(app, label):
    return next(metric.value for metric in app.metric if metric.label.endswith(label))


def table(app, column):
    return next(frame.value for frame in app.dataframe if column in frame.value)


def plan_quickly(app):
    app.selectbox(key="Time limit").select(2)
    return finish_jobs(press(app, "Plan"))


def test_a_new_browser_plans_the_sample_with_one_press():
    app = plan_quickly(open_page("plan"))
    plan = desk_of(app).plan
    assert plan.scenario == samples.load("Thuringia, 60 towns")
    assert metric(app, "Total cost") == format_cost(plan.cost.total)
    assert len(table(app, "Service start")) == 60


def test_planning_again_keeps_a_plan_made_by_hand_to_compare():
    by_hand = plan_for(SAMPLE)
    desk = desk_of(plan_quickly(open_page("plan", plan=by_hand)))
    assert desk.plan.cost.total < by_hand.cost.total
    assert desk.named_plans == {"Adjusted by hand": by_hand}


def test_an_edit_made_while_planning_runs_is_kept_to_compare(monkeypatch):
    started = []
    monkeypatch.setattr(jobs, "start", lambda *arguments: started.append(arguments))
    solved = replace(plan_for(SAMPLE, stops_a_route=2), method="auto")
    desk = desk_of(press(open_page("plan", plan=solved), "Plan"))
    desk.set_plan(edited := edits.move_batch(solved, 3, 0))
    *_, on_done = started[0]
    on_done(solved)
    assert (desk.plan, desk.named_plans) == (solved, {"Adjusted by hand": edited})


def test_planning_again_keeps_the_bound_that_was_proven():
    app = open_page("plan", plan=replace(plan_for(SAMPLE), lower_bound=12.5))
    app.selectbox(key="Method").select("search")  # which proves nothing itself
    plan = desk_of(plan_quickly(app)).plan
    assert (plan.method, plan.lower_bound) == ("search", 12.5)
    assert any(box.label.startswith("How the cost fell") for box in app.expander)


def test_a_weak_proof_is_called_that_and_its_share_is_in_the_help():
    plan = plan_for(SAMPLE)
    app = open_page("plan", plan=replace(plan, lower_bound=plan.cost.total / 2))
    assert any(text.value.startswith("Weak proof") for text in app.caption)
    assert "at most 100.0% above the best possible" in app.metric[0].help


def test_a_failed_solve_says_why_and_leaves_the_plan_marked_out_of_date():
    plan = plan_for(SAMPLE)
    too_few = replace(SAMPLE, fleet=(VehicleType(name="van", capacity=1000, count=0),))
    app = plan_quickly(open_page("plan", too_few, plan))
    assert "No plan exists" in app.error[0].value
    assert "out of date" in app.warning[0].value
    assert desk_of(app).plan is plan
    desk_of(app).set_scenario(SAMPLE)
    assert not app.run().error and not app.warning


def test_a_solve_that_must_wait_says_so_and_can_be_withdrawn(monkeypatch):
    monkeypatch.setattr(QUEUE, "places", 0)
    app = press(open_page("plan"), "Plan")
    assert any("Waiting in the queue" in text.value for text in app.markdown)
    assert desk_of(press(app, "Stop")).jobs["plan"].state == "cancelled"


def test_picking_a_route_narrows_the_tables_to_it():
    app = open_page("plan", plan=plan_for(SAMPLE, stops_a_route=2))
    picker = next(box for box in app.selectbox if box.label == "Pick a route")
    checked(picker.select(1).run())
    assert table(app, "Service start")["Route"].tolist() == [2, 2]


def test_routes_are_listed_by_number_whatever_their_turn():
    plan = edits.move_batch(plan_for(SAMPLE, stops_a_route=2), 3, 0)
    assert table(open_page("plan", plan=plan), "Full")["Route"].tolist() == [1, 2, 3, 4]


def test_each_late_stop_has_causes_that_add_up():
    plan = plan_for(SAMPLE, stops_a_route=2)
    app = open_page("plan", plan=plan)
    causes = table(app, "Unavoidable")
    assert metric(app, "Late stops") == f"{len(causes)} of 8"
    assert causes.iloc[:, 3:].sum(axis=1).round(1).tolist() == causes["Minutes late"].tolist()


def test_opening_a_sample_can_be_undone_even_with_a_plan_that_is_out_of_date():
    plan, edited = plan_for(some_scenario()), replace(some_scenario(), speed=33)
    app = press(open_page("plan", edited, plan), "Eight shops")
    assert (desk_of(app).scenario, desk_of(app).plan) == (SAMPLE, None)
    desk = desk_of(press(app, "Back to Day 0"))
    assert (desk.scenario, desk.plan) == (edited, plan)


def test_saving_never_replaces_unasked():
    older, plan = plan_for(some_scenario()), plan_for(SAMPLE)
    SAVED_PLANS.save("Monday", older)
    app = open_page("plan", plan=plan)
    app.text_input[0].set_value("Monday")
    assert "is taken" in press(app, "Save it").error[0].value
    assert SAVED_PLANS.load("Monday") == older
    app.checkbox[0].check()
    press(app, "Save it")
    assert SAVED_PLANS.load("Monday") == plan


def test_a_saved_scenario_opens_in_place_of_the_work_in_hand():
    SAVED_SCENARIOS.save("Monday", some_scenario())
    desk = desk_of(press(open_page("saved", plan=plan_for(SAMPLE)), "Open"))
    assert (desk.scenario, desk.plan) == (some_scenario(), None)


def test_a_saved_plan_is_compared_with_todays_even_under_its_name():
    saved, today = plan_for(SAMPLE, stops_a_route=2), plan_for(SAMPLE)
    SAVED_PLANS.save("Today's plan", saved)
    app = press(open_page("saved", plan=today), "Compare")
    assert [m.value for m in app.metric] == [format_cost(p.cost.total) for p in (today, saved)]
