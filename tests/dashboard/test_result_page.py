"""The result under a depot's rules, planning what fits, and the streets under the map."""

import base64
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from dockline.model import VehicleType
from dockline.model.text import format_cost
from dockline.reports.maps.streets import PUBLIC_TILES
from dockline.studies.changes.day import widen_windows
from dockline.workspace.shelf import SAVED_PLANS
from tests.dashboard.driving import desk_of, finish_jobs, map_of, open_page, press, settle
from tests.dashboard.test_plan_page import metric, plan_quickly
from tests.reports.plans import depot_plan, empty_plan, night_plan, town_plan
from tests.studies.plans import plan_of, street

PIXEL = base64.b64decode("R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs=")


def test_skipped_orders_come_first_with_their_reasons():
    app = open_page("plan", plan=depot_plan())
    assert "1 order skipped" in app.main.expander[0].label
    assert "needs crane" in app.main.expander[0].markdown[0].value
    assert metric(app, "Vehicles") == "2"
    assert metric(open_page("plan", plan=empty_plan()), "Total cost") == "20.00"


def test_a_day_that_misses_no_window_has_no_chart_of_that():
    late, punctual = (
        plan_of(street(), "truck ABCD"),
        plan_of(widen_windows(street(), 0, 99), "truck ABCD"),
    )
    assert [len(open_page("plan", plan=p).get("plotly_chart")) for p in (late, punctual)] == [2, 1]


@pytest.mark.parametrize(("capacity", "count"), [(5, 1), (3, None)])
def test_a_day_with_no_plan_offers_to_plan_what_fits(capacity, count):
    fleet = (VehicleType(name="van", capacity=capacity, count=count, fixed_cost=10),)
    day = replace(night_plan().scenario, fleet=fleet)  # its orders are 4, 2, 1 and 2
    app = finish_jobs(press(plan_quickly(open_page("plan", day)), "Plan what fits"))
    plan = desk_of(app).plan
    assert [skip.retailer for skip in plan.skipped] == ["001"]
    real = sum(route.cost.total for route in plan.routes)
    assert metric(app, "Cost of what fits") == format_cost(real)
    assert any("is not money" in caption.value for caption in app.caption)
    assert desk_of(press(app, "Require every order")).scenario == day


def test_the_streets_switch_is_only_where_it_can_do_something(monkeypatch):
    assert [toggle.value for toggle in open_page("plan", plan=town_plan()).toggle] == [False]
    assert len(open_page("compare", None, town_plan(), {"Copy": town_plan()}).toggle) == 1
    assert not open_page("plan", plan=night_plan()).toggle
    monkeypatch.setenv("DOCKLINE_STREETS", "off")
    assert not open_page("plan", plan=town_plan()).toggle


def test_streets_wait_for_the_switch_are_remembered_and_may_fail(server, visit, monkeypatch):
    monkeypatch.setenv("DOCKLINE_DATA", str(server.data_folder))
    SAVED_PLANS.save("Towns", town_plan(), replace=True)
    page, asked, is_up = visit(f"{server.url}/saved"), [], False

    def answer(route):
        asked.append(route.request.url)
        route.fulfill(body=PIXEL, content_type="image/gif") if is_up else route.abort()

    page.route(re.compile(re.escape(PUBLIC_TILES.url.partition("{")[0])), answer)
    page.get_by_role("button", name="Open", exact=True).first.click()
    town = map_of(page).locator(".dl-town").get_by_text("Erfurt")
    expect(town).to_be_visible()
    assert not asked
    page.get_by_text("OpenStreetMap will see this area").click()
    expect(map_of(page).locator(".leaflet-tile").first).to_be_attached()
    settle(page)
    expect(town).to_be_visible()
    assert asked and not map_of(page).locator(".leaflet-tile-loaded").count()
    is_up = True
    page.reload()
    expect(map_of(page).locator(".leaflet-tile-loaded").first).to_be_visible()
    SAVED_PLANS.delete("Towns")
