"""A depot's rules in charts, tables and files."""

import json
from itertools import pairwise

import plotly.graph_objects as go
import pytest

from dockline.model import Batch, edits, evaluate
from dockline.reports.charts.deviation import deviation_figure
from dockline.reports.charts.gantt import gantt_figure
from dockline.reports.charts.timeline import Timeline
from dockline.reports.export import export
from dockline.reports.maps.web import route_map
from dockline.reports.style import GREYED, route_colour
from dockline.reports.summary import cost_parts
from dockline.reports.tables.comparison import unchanged_routes
from dockline.reports.tables.plan import route_table, stop_table
from dockline.reports.tables.table import Kind, Table
from dockline.studies.changes.fleet import allow_trips
from tests.reports.plans import (
    depot_plan,
    empty_plan,
    large_plan,
    night_plan,
    ruled_plan,
    town_plan,
)
from tests.reports.test_charts import periods, trace
from tests.reports.test_export import book_of, features_of, rows_of
from tests.reports.test_maps import content
from tests.reports.test_pdf import pages_of
from tests.studies.plans import plan_of, street


def test_the_gantt_chart_has_a_row_for_each_workstation_and_each_vehicle():
    plan = depot_plan()
    figure, (first, _, second) = gantt_figure(plan), plan.routes
    rows = ("Workstation 1", "Workstation 2", "Route 2 · AB-123", "Routes 7, 5 · van #1")
    assert figure.layout.yaxis.ticktext == rows
    assert periods(figure, "Set-up") == [(1380, 1384), (1380, 1384), (1394, 1398)]
    assert periods(figure, "Loading") == [(1404, 1414), (first.return_time, second.departure)]
    assert periods(figure, "Overtime") == [pytest.approx((1500, second.return_time))]
    assert len(set(trace(figure, "Loading").y)) == 1
    names = {shown.name for shown in gantt_figure(night_plan()).data}
    assert not names & {"Set-up", "Loading", "Overtime"}


def test_a_vehicles_row_is_filled_once_from_its_first_loading_to_its_end():
    for plan in map(ruled_plan, range(60)):
        line = Timeline(plan)
        spans = [*line.loadings(), *line.travel(), *line.waits(), *line.services()]
        for shift in plan.shifts:
            own = sorted(s[:2] for s in spans if s.route in shift.routes and s.end > s.start)
            assert all(a[1] == pytest.approx(b[0], abs=1e-5) for a, b in pairwise(own))
            busy = sum(end - max(start, shift.start) for start, end in own)
            assert busy == pytest.approx(shift.end - shift.start, abs=1e-4)
        assert sum(cost_parts(plan).values()) == pytest.approx(plan.cost.total)


@pytest.mark.parametrize("draw", [gantt_figure, deviation_figure])
def test_plotly_accepts_every_figure(draw):
    plans = (depot_plan(), empty_plan(), large_plan(450), ruled_plan(1, 30))
    for figure in (draw(plan, 0 if plan.routes else None) for plan in plans):
        assert len(go.Figure(figure.to_dict()).data) == len(figure.data) > 0


def test_labels_and_colours_follow_the_routes_number_and_not_its_position():
    plan, colours = depot_plan(), [route_colour(number) for number in (7, 2, 5)]
    assert list(trace(gantt_figure(plan), "Service").marker.color) == colours
    assert [route["colour"] for route in content(route_map(plan))["routes"]] == colours
    assert [f["properties"]["stroke"] for f in features_of(plan, "route")] == colours
    assert [row[0] for row in route_table(plan).rows] == [7, 2, 5]
    assert [row[0] for row in stop_table(plan, selected=2).rows] == [5]
    assert f'data-route="2" style="--route:{colours[2]}"' in export(plan, ".html").decode()


def test_a_vehicle_keeps_its_row_when_its_batch_is_made_in_another_turn():
    plan = plan_of(street(), "van AB", "truck CD")
    rows = [gantt_figure(p).layout.yaxis.ticktext for p in (plan, edits.move_batch(plan, 1, 0))]
    assert rows[0] == rows[1]


def test_a_route_that_another_van_takes_over_is_not_greyed():
    day = allow_trips(street(), 2)
    plans = [evaluate(day, [Batch(0, (1, 2), 1), Batch(0, (3, 4), van)]) for van in (1, 2)]
    assert unchanged_routes(plans) == [{0}, {0}]


def test_unchanged_routes_can_be_greyed():
    plan, colours = depot_plan(), [GREYED, route_colour(2), GREYED]
    assert list(trace(gantt_figure(plan, greyed={0, 2}), "Service").marker.color) == colours
    assert [r["colour"] for r in content(route_map(plan, greyed={0, 2}))["routes"]] == colours


def test_an_open_route_has_no_way_back():
    plan = depot_plan()
    assert [len(route["path"]) for route in content(route_map(plan))["routes"]] == [3, 2, 3]
    assert [len(f["geometry"]["coordinates"]) for f in features_of(plan, "route")] == [3, 2, 3]


def test_the_map_gives_a_driver_the_address_as_text_and_a_skipped_order_its_reason():
    ash, *_, dale = content(route_map(depot_plan()))["stops"]
    for expected in ("1 &lt;b&gt;Mill&lt;/b&gt; Lane", "+49 361 0", "=ring twice", "volume 1.5"):
        assert expected in ash["tip"]
    assert (dale["mark"], "needs crane" in dale["tip"]) == ("Skipped", True)


def test_files_keep_the_released_columns_first_and_list_what_is_skipped():
    released = list(rows_of(export(town_plan(), ".csv"))[0])
    assert " ".join(released) == (
        "route vehicle stop id retailer demand window_start window_end arrival service_start "
        "service_end minutes_early minutes_late lat lon"
    )
    ash, _, cedar, dale = rows_of(export(depot_plan(), ".csv"))
    added = ["vehicle_number", "trip", "demand_volume", "address", "phone", "notes", "skipped"]
    assert list(ash) == released + added
    assert (ash["notes"], ash["skipped"], cedar["trip"]) == ("'=ring twice", "", "2")
    assert (dale["route"], dale["lat"], "needs crane" in dale["skipped"]) == ("", "50.98", True)
    assert [f["properties"]["penalty"] for f in features_of(depot_plan(), "skipped")] == [70]
    sheets = ["Summary", "Routes", "Stops", "Production", "Why stops are late"]
    assert book_of(export(town_plan(), ".xlsx")).sheetnames == sheets
    more = ["Skipped orders", "Drivers' days"]
    assert book_of(export(depot_plan(), ".xlsx")).sheetnames == sheets + more


def test_the_pdf_has_a_sheet_for_each_workstation_and_each_drivers_day():
    changes = [Table("For the floor", {"What": Kind.TEXT}, [("Make Ash first",)])]
    pages = pages_of(export(depot_plan(), ".pdf", changes=changes))
    *_, changed, first, second, truck, van, van_again = pages
    assert pages[0].index("needs crane") < pages[0].index("Overtime")
    assert "Changes For the floor What Make Ash first" in changed
    assert ("Workstation 1" in first, "Ash" in first, "Birch" in first) == (True, True, False)
    assert "1 002 Birch 2 23:00 23:04 23:14" in second
    for expected in (
        "van #1",
        "Overtime",
        "Load from",
        "Volume",
        "<b>Mill</b> Lane",
        "=ring twice",
    ):
        assert expected in van
    assert "Trip 2: Route 5" in van_again
    assert ("Finish" in truck, "Back" in truck) == (True, False)


def test_exports_follow_the_roads_that_they_are_given():
    def roads(_):
        return [[(50.98, 11.03), (51.4321, 11.2), (50.98, 11.03)], None]

    plan = town_plan()
    lines = json.loads(export(plan, ".geojson", roads=roads))["features"][1:3]
    assert [line["geometry"]["coordinates"][1] for line in lines] == [
        [11.2, 51.4321],
        [10.7, 50.95],
    ]
    assert b"51.4321" in export(plan, ".html", roads=roads)
    text = " ".join(pages_of(export(plan, ".pdf", roads=roads)))
    assert "OpenStreetMap" in text and "not the roads" not in text
