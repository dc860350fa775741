"""The HTML report, opened from a file in a real browser with no network."""

from itertools import combinations
from math import dist

import pytest
from playwright.sync_api import expect

from dockline.reports.export import export, export_comparison
from dockline.studies.compare import compare
from tests.dashboard.conftest import browser, chromium_path  # noqa: F401
from tests.reports.plans import ODD_NAMES, large_plan, moved_to, named_plan, night_plan, town_plan


@pytest.fixture
def open_report(browser, tmp_path):  # noqa: F811
    """Fails the test if the report throws, breaks its own policy or asks for anything."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, offline=True)
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: url.startswith("http"), refuse)

    def open_content(content):
        path = tmp_path / "report.html"
        path.write_bytes(content)
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.goto(path.as_uri())
        return page, page.locator("iframe").first.content_frame

    yield open_content
    context.close()
    assert faults == []


def test_a_stop_clicked_on_the_map_picks_its_route_everywhere(open_report):
    page, chart_map = open_report(export(town_plan(), ".html"))
    pins = chart_map.locator(".dl-pin")
    expect(pins).to_have_count(4)
    pins.nth(2).click()
    expect(page.get_by_role("combobox")).to_have_value("1")
    expect(pins.first).to_have_css("opacity", "0.4")
    expect(page.locator("tr.picked").first).to_contain_text("truck")
    for chart in page.locator(".js-plotly-plot").all():
        expect(chart.locator(".barlayer .point path").first).to_have_css("opacity", "0.2")


def test_names_stay_text_in_tables_charts_and_tooltips(open_report):
    page, chart_map = open_report(export(named_plan(), ".html"))
    assert set(ODD_NAMES) <= set(page.locator("td").all_text_contents())
    assert page.title() == named_plan().scenario.name

    in_visiting_order = [stop.retailer for stop in named_plan().stops]
    for index, name in enumerate(in_visiting_order):
        chart_map.locator(".dl-pin").nth(index).hover()
        expect(chart_map.locator(".leaflet-tooltip").last).to_contain_text(name)
    deviations = page.locator(".js-plotly-plot").last
    for index, name in enumerate(in_visiting_order):
        hover = "(chart, at) => Plotly.Fx.hover(chart, [{curveNumber: 0, pointNumber: at}])"
        deviations.evaluate(hover, index)
        expect(deviations.locator(".hovertext")).to_contain_text(name)
    assert "Route 3 · {{7*7}} {% raw %} {#" in page.locator(".ytick").all_text_contents()
    assert page.locator("img").count() == chart_map.locator("img").count() == 0
    assert page.evaluate("window.ran") is None


def test_a_tooltip_at_the_edge_stays_inside_the_map(open_report):
    _, chart_map = open_report(export(night_plan(), ".html"))
    chart_map.locator(".dl-pin").last.hover()  # the northernmost stop
    top = chart_map.locator(".leaflet-tooltip").evaluate("tip => tip.getBoundingClientRect().top")
    assert top >= 0


def test_stops_at_one_point_each_get_a_pin_that_can_be_clicked(open_report):
    _, chart_map = open_report(export(moved_to([(3, 3)] * 5), ".html"))
    expect(chart_map.locator(".dl-pin")).to_have_count(4)
    boxes = [pin.bounding_box() for pin in chart_map.locator(".dl-pin").all()]
    assert all(dist((a["x"], a["y"]), (b["x"], b["y"])) > 16 for a, b in combinations(boxes, 2))


def test_in_a_crowd_the_picked_route_gets_its_numbers(open_report):
    page, chart_map = open_report(export(large_plan(300), ".html"))
    expect(chart_map.get_by_text("pick a route for stop numbers")).to_be_visible()
    page.get_by_role("combobox").select_option("7")
    lit = chart_map.locator('.dl-pin[style$="opacity:1"]')
    expect(lit).to_contain_text(["1", "2", "3", "4", "5"])


def test_a_comparison_draws_each_plan_under_its_name(open_report):
    names = ODD_NAMES[1:3]
    comparison = compare(zip(names, [night_plan(), night_plan(late_penalty=5)], strict=True))
    page, chart_map = open_report(export_comparison(comparison, ".html"))
    expect(page.locator("h2")).to_have_text(list(names))
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    expect(chart_map.locator(".dl-pin")).to_have_count(4)
