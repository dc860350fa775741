"""The PDF's sheets to hand out: one for each workstation, and one for each driver's day."""

from dataclasses import replace
from typing import Any

import segno

from dockline.model import Plan
from dockline.model.route import Shift
from dockline.reports.formats.listing import listing
from dockline.reports.formats.route_drawing import PaperMap
from dockline.reports.labels import route_label, shift_label, workstation_label
from dockline.reports.maps.navigation import Leg, route_legs, stop_links
from dockline.reports.style import route_colour
from dockline.reports.tables import driver
from dockline.reports.tables.plan import production_table
from dockline.reports.tables.totals import DAY_RULES

_HOW = "Make the orders from top to bottom. A vehicle leaves once all of its orders are made."


def workstation_sheets(plan: Plan) -> list[dict[str, Any]]:
    """None for a workstation that has nothing to make."""
    sheets = []
    for number in sorted({order.workstation for order in plan.production}):
        orders = production_table(plan, workstation=number)
        title = f"{workstation_label(plan.scenario, number)} sequence"
        how = _HOW
        if "Set-up starts" in orders.columns:
            orders = orders.with_column_moved("Set-up starts", before="Start")
            how += " Set up before each new batch."
        sheets.append({"title": title, "how": how, "orders": listing(replace(orders, title=""))})
    return sheets


def driver_sheet(paper_map: PaperMap, shift: Shift) -> dict[str, Any]:
    plan = paper_map.plan
    return {
        "title": shift_label(plan, shift),
        "colours": [route_colour(plan.routes[position].number) for position in shift.routes[:3]],
        "facts": driver.day_facts(plan, shift) if plan.scenario.rules & DAY_RULES else [],
        "trips": [_trip(paper_map, position) for position in shift.routes],
    }


def _trip(paper_map: PaperMap, position: int) -> dict[str, Any]:
    plan = paper_map.plan
    route = plan.routes[position]
    return {
        "title": f"Trip {route.trip}: {route_label(plan, position)}",
        "colour": route_colour(route.number),
        "facts": driver.route_facts(plan, position),
        "stops": listing(driver.visit_table(plan, position), stop_links(plan, position)),
        "loading": listing(driver.loading_table(plan, position)),
        "map": paper_map.route(position, width=340, height=280),
        "codes": [_code(leg) for leg in route_legs(plan, position)],
    }


def _code(leg: Leg) -> dict[str, Any]:
    code = segno.make_qr(leg.link, error="L")
    return {
        "label": f"Stop {leg.first}" if leg.first == leg.last else f"Stops {leg.first}–{leg.last}",
        "link": leg.link,
        "picture": code.svg_inline(svgclass=None, lineclass=None).replace(
            "<svg", '<svg xmlns="http://www.w3.org/2000/svg"'
        ),
        "modules": code.symbol_size()[0],
    }
