"""PDF: gathers what `assets/plan.typ` and `assets/comparison.typ` lay out."""

from typing import Any

from dockline.model import Plan
from dockline.reports.charts.timeline import Timeline
from dockline.reports.export import Extras
from dockline.reports.formats.gantt_drawing import gantt_drawing
from dockline.reports.formats.listing import listing
from dockline.reports.formats.route_drawing import PaperMap
from dockline.reports.formats.sheets import driver_sheet, workstation_sheets
from dockline.reports.formats.typesetting import typeset
from dockline.reports.labels import isolated, shorten
from dockline.reports.maps.backdrop import credit
from dockline.reports.maps.positions import SKETCH_NOTE
from dockline.reports.style import ROUTE_COLOURS
from dockline.reports.summary import headline, plan_title
from dockline.reports.tables.comparison import comparison_tables, unchanged_routes
from dockline.reports.tables.orders import skipped_table
from dockline.reports.tables.plan import lateness_table, route_table
from dockline.reports.tables.totals import cost_table, fleet_table, shift_table
from dockline.studies.compare import Comparison

_PICTURES_HEIGHT, _TOTALS_HEIGHT = 690, 170  # on a page, in the pixels of the drawings


def write_plan(plan: Plan, extras: Extras) -> bytes:
    title, paper_map = shorten(plan_title(plan), 120), PaperMap(plan, extras.roads(plan))
    lists = route_table(plan, brief=True), shift_table(plan), lateness_table(plan)
    data = _view(title, Timeline(plan), paper_map) | {
        "footer": isolated(shorten(title, 80)),
        "colours": ROUTE_COLOURS,
        "totals": [listing(cost_table(plan)), listing(fleet_table(plan))],
        "lists": [listing(table) for table in lists],
        "changes": [listing(table) for table in extras.changes],
        "workstations": workstation_sheets(plan),
        "drivers": [driver_sheet(paper_map, shift) for shift in plan.shifts],
    }
    return typeset("plan.typ", data)


def write_comparison(comparison: Comparison, extras: Extras) -> bytes:
    plans = comparison.plans
    views = [
        _view(
            shorten(name, 120),
            Timeline(plan, alongside=plans, greyed=greyed),
            PaperMap(plan, extras.roads(plan), greyed),
        )
        for name, plan, greyed in zip(comparison.names, plans, unchanged_routes(plans), strict=True)
    ]
    *lists, moves = (listing(t) | {"coloured": False} for t in comparison_tables(comparison))
    title = "Plans compared"
    data = {"title": title, "footer": title, "lists": lists, "views": views, "moves": moves}
    return typeset("comparison.typ", data)


def _view(title: str, timeline: Timeline, paper_map: PaperMap) -> dict[str, Any]:
    # Under a short chart the map takes the rest of the page; under a tall one, part of the next.
    room = _PICTURES_HEIGHT + (_TOTALS_HEIGHT if timeline.alongside else 0)
    left_over = room - round(timeline.rows.height)
    is_plain = not timeline.plan.scenario.rules  # else more comes first, and the map has a new page
    height = min(left_over, 520) if left_over >= 300 and is_plain else 520
    crosses = " A cross is a skipped order." if timeline.plan.skipped else ""
    return {
        "title": isolated(title),
        "facts": headline(timeline.plan),
        "skipped": listing(skipped_table(timeline.plan)),
        "gantt": gantt_drawing(timeline),
        "map": paper_map.whole(width=860, height=height),
        "caption": _caption(paper_map),
        "crosses": crosses,
    }


def _caption(paper_map: PaperMap) -> str:
    notes = ["The square is the depot."]
    if paper_map.positions.sketched:
        notes.append(SKETCH_NOTE)
    elif not paper_map.shapes:
        notes.append("Lines show the order of stops, not the roads.")
    if paper_map.positions.geographic:
        notes.append(f"Map: {credit(roads=bool(paper_map.shapes))}.")
    return " ".join(notes)
