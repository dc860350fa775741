"""PDF: gathers what `assets/plan.typ` and `assets/comparison.typ` lay out."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dockline.model import Plan
from dockline.reports import driver, tables
from dockline.reports.comparison import comparison_tables
from dockline.reports.formats.drawings import gantt_drawing, route_drawing
from dockline.reports.formats.typesetting import typeset
from dockline.reports.labels import route_label, shorten
from dockline.reports.positions import SKETCH_NOTE, Positions, positions_of
from dockline.reports.style import ROUTE_COLOURS, route_colour
from dockline.reports.summary import headline, plan_title
from dockline.reports.table import Kind, Table
from dockline.reports.timeline import Timeline
from dockline.studies.compare import Comparison

_LONGEST_CELL = 400
_UNBROKEN = re.compile(r"[!-~]{16}(?=[!-~]{4})")  # a code or an address that would overrun its cell


def write_plan(plan: Plan) -> bytes:
    positions, title = positions_of(plan.scenario), shorten(plan_title(plan), 120)
    data = _view(plan, positions, title) | {
        "footer": shorten(title, 80),
        "colours": ROUTE_COLOURS,
        "totals": [_listing(tables.cost_table(plan)), _listing(tables.fleet_table(plan))],
        "lists": [_listing(tables.route_table(plan)), _listing(tables.lateness_table(plan))],
        "production": _listing(replace(tables.production_table(plan), title="")),
        "drivers": [_sheet(plan, positions, route) for route in range(len(plan.routes))],
    }
    return typeset("plan.typ", data)


def write_comparison(comparison: Comparison) -> bytes:
    views = [
        _view(plan, positions_of(plan.scenario), shorten(name, 120), comparison.plans)
        for name, plan in zip(comparison.names, comparison.plans, strict=True)
    ]
    lists = [_listing(table) | {"coloured": False} for table in comparison_tables(comparison)]
    title = "Plans compared"
    data = {"title": title, "footer": title, "lists": lists, "views": views}
    return typeset("comparison.typ", data)


def _view(
    plan: Plan, positions: Positions, title: str, alongside: Sequence[Plan] = ()
) -> dict[str, Any]:
    caption = SKETCH_NOTE if positions.sketched else "Lines show the order of stops, not the roads."
    return {
        "title": title,
        "facts": headline(plan),
        "gantt": gantt_drawing(Timeline(plan, alongside=alongside)),
        "map": route_drawing(plan, positions, range(len(plan.routes)), width=860, height=440),
        "caption": f"The square is the depot. {caption}",
    }


def _sheet(plan: Plan, positions: Positions, route: int) -> dict[str, Any]:
    return {
        "title": route_label(plan, route),
        "colour": route_colour(route),
        "facts": driver.route_facts(plan, route),
        "stops": _listing(driver.visit_table(plan, route)),
        "loading": _listing(driver.loading_table(plan, route)),
        "map": route_drawing(plan, positions, [route], width=340, height=280),
    }


def _listing(table: Table) -> dict[str, Any]:
    rows = [[_breakable(cell) for cell in row] for row in table.texts()]
    return {
        "title": table.title,
        "columns": [_breakable(name) for name in table.columns],
        "rows": rows,
        "numeric": table.numeric,
        "coloured": "Route" in table.columns,
        "shares": _shares(table, rows),
    }


def _shares(table: Table, rows: list[list[str]]) -> list[int]:
    """Text columns share the spare width by their longest entry; 0 takes only what it needs."""
    longest = [max(map(len, column)) for column in zip(table.columns, *rows, strict=True)]
    texts = [
        n if kind is Kind.TEXT else 0
        for n, kind in zip(longest, table.columns.values(), strict=True)
    ]
    return [min(n, 50) if n > 16 or (n and n == max(texts)) else 0 for n in texts]


def _breakable(text: str) -> str:
    return _UNBROKEN.sub("\\g<0>\u200b", shorten(text, _LONGEST_CELL))
