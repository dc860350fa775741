"""HTML: one file with live charts and map. It holds its own scripts and asks for nothing."""

from collections.abc import Collection, Sequence
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from dockline.model import Plan
from dockline.reports.charts.deviation import deviation_figure
from dockline.reports.charts.gantt import gantt_figure
from dockline.reports.export import Extras
from dockline.reports.labels import mark_of, route_label
from dockline.reports.maps.web import route_map
from dockline.reports.style import FADED, asset, route_colour
from dockline.reports.summary import headline, plan_title
from dockline.reports.tables.comparison import comparison_tables, unchanged_routes
from dockline.reports.tables.orders import skipped_table
from dockline.reports.tables.plan import lateness_table, production_table, route_table, stop_table
from dockline.reports.tables.totals import cost_table, fleet_table, shift_table
from dockline.studies.compare import Comparison


def write_plan(plan: Plan, extras: Extras) -> bytes:
    return _page(title=plan_title(plan), overview=[], views=[_view(plan, extras)])


def write_comparison(comparison: Comparison, extras: Extras) -> bytes:
    plans = comparison.plans
    views = [
        _view(plan, extras, plans, greyed) | {"name": name}
        for name, plan, greyed in zip(comparison.names, plans, unchanged_routes(plans), strict=True)
    ]
    return _page(title="Plans compared", overview=comparison_tables(comparison), views=views)


def _view(
    plan: Plan, extras: Extras, alongside: Sequence[Plan] = (), greyed: Collection[int] = ()
) -> dict[str, Any]:
    """What the page shows of one plan."""
    lists = (route_table, shift_table, lateness_table, stop_table, production_table)
    gantt = gantt_figure(plan, alongside=alongside, greyed=greyed)
    return {
        "facts": headline(plan),
        "first": [skipped_table(plan), *extras.changes],
        "routes": [route_label(plan, position) for position in range(len(plan.routes))],
        "positions": {route.number: position for position, route in enumerate(plan.routes)},
        "gantt": gantt.to_json(),
        "deviation": any(map(mark_of, plan.stops)) and deviation_figure(plan).to_json(),
        # No tiles: their address may hold the operator's key, which must not travel with the file.
        "map": route_map(plan, shapes=extras.roads(plan), greyed=greyed).get_root().render(),
        "totals": [cost_table(plan), fleet_table(plan)],
        "lists": [make(plan) for make in lists],
    }


def _page(**content: Any) -> bytes:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    page = environment.from_string(asset("report.html")).render(
        css=asset("report.css"),
        scripts=[get_plotlyjs(), asset("report.js")],
        colour=route_colour,
        faded=FADED,
        **content,
    )
    return page.encode()
