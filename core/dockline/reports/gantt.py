"""The day on one time axis: the workstation, and under it a row for each route."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dockline.model import Plan
from dockline.reports.chart import MARGINS, Trace, chart, hover_text, mark_style
from dockline.reports.labels import isolated, mark_of, period, route_lines, shorten, stop_lines
from dockline.reports.style import (
    EARLY,
    LATE,
    NEUTRAL,
    Mark,
    plotly_text,
    route_colour,
    route_opacity,
)
from dockline.reports.timeline import Span, Timeline

Hover = Callable[[Span], str]


def gantt_figure(
    plan: Plan, selected: int | None = None, alongside: Sequence[Plan] = ()
) -> go.Figure:
    """`selected` is a position in `plan.routes`. That route's row opens, and the others fade.

    The time axis also covers the plans `alongside`, so that their charts can be compared by eye.
    """
    timeline = Timeline(plan, selected, alongside=alongside)
    about_stop = cache(lambda route, stop: hover_text(stop_lines(plan, route, stop)))
    about_route = cache(lambda route: hover_text(route_lines(plan, route)))

    def hover(span: Span) -> str:
        return about_stop(span.route, span.stop) if span.stop else about_route(span.route)

    traces = [
        _handovers(timeline),
        _production(timeline),
        _bars("Travel", timeline, timeline.travel(), hover),
        _waits(timeline),
        *_windows(timeline, hover),
        _services(timeline, hover),
        _marks(EARLY, timeline, hover),
        _marks(LATE, timeline, hover),
    ]
    heights, names = zip(*timeline.row_labels(), strict=True)
    rows = {"tickvals": heights, "ticktext": [plotly_text(name) for name in names]}
    return chart(
        traces,
        timeline.height + MARGINS,
        x=_time_axis(timeline),
        y=rows | {"range": [timeline.height, 0], "showgrid": False},
        uniformtext={"minsize": 9, "mode": "hide"},
    )


def _time_axis(timeline: Timeline) -> dict[str, Any]:
    axis = {"range": timeline.extent, "showgrid": True}
    if not timeline.plan.scenario.clock_times:
        return axis | {"title": {"text": "Minutes"}, "tickformat": ",~f"}
    times, labels = zip(*timeline.time_labels(most=16), strict=True)
    return axis | {"tickvals": times, "ticktext": labels}


def _bars(
    name: str, timeline: Timeline, spans: Iterable[Span], hover: Hover, **marker: Any
) -> Trace:
    """One trace for all routes: a trace for each would take seconds to draw."""
    spans = list(spans)
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "base": np.array([span.start for span in spans]),
        "x": np.array([span.end - span.start for span in spans]),
        "y": np.array([span.middle for span in spans]),
        "width": np.array([span.thickness for span in spans]),
        "customdata": [span.route for span in spans],
        "hovertext": [hover(span) for span in spans],
        "hoverinfo": "text",
        "marker": {
            "color": [route_colour(span.route) for span in spans],
            "opacity": np.array([route_opacity(span.route, timeline.selected) for span in spans]),
            "line": {"width": 0},
        }
        | marker,
    }


def _inside(labels: list[str]) -> Trace:
    font = {"color": "white", "size": 11}
    placing = {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
    return {"text": labels, "textfont": font, **placing}


def _production(timeline: Timeline) -> Trace:
    scenario, spans = timeline.plan.scenario, list(timeline.production())

    def name(span: Span, length: int) -> str:
        if not span.stop:
            return f"Batch {span.route + 1}"
        return isolated(shorten(scenario.retailer(timeline.stop(span).retailer).name, length))

    def hover(span: Span) -> str:
        made = period(scenario, span.start, span.end)
        return hover_text([name(span, 60), f"Made {made}", f"For route {span.route + 1}"])

    seam = {"color": "rgba(255, 255, 255, 0.7)", "width": 0.7 if len(spans) < 300 else 0}
    labels = [plotly_text(name(span, 14)) for span in spans]
    return _bars("Production", timeline, spans, hover, line=seam) | _inside(labels)


def _handovers(timeline: Timeline) -> Trace:
    """A thread from the end of each batch down to the vehicle that takes it."""
    times: list[float | None] = []
    heights: list[float | None] = []
    for position, (route, row) in enumerate(zip(timeline.plan.routes, timeline.rows, strict=True)):
        if row.roomy and timeline.selected in (None, position):
            times += [route.ready, route.ready, None]
            heights += [timeline.rows[0].top - 10, row.middle, None]
    line = {"color": NEUTRAL, "width": 1, "dash": "dot"}
    quiet = {"hoverinfo": "skip", "showlegend": False}
    return {"type": "scatter", "mode": "lines", "x": times, "y": heights, "line": line, **quiet}


def _waits(timeline: Timeline) -> Trace:
    def hover(span: Span) -> str:
        place = f"before stop {span.stop}" if span.stop else "at the depot"
        time = period(timeline.plan.scenario, span.start, span.end)
        return hover_text([f"Route {span.route + 1} waits {place}", time])

    hatch = {"shape": "/", "size": 5, "solidity": 0.35, "fgcolor": NEUTRAL}
    return _bars("Wait", timeline, timeline.waits(), hover, color=NEUTRAL, pattern=hatch)


def _services(timeline: Timeline, hover: Hover) -> Trace:
    spans = list(timeline.services())
    # The outline keeps a stop in sight when it takes no time.
    outline = {"color": [route_colour(span.route) for span in spans], "width": 1}
    numbers = [str(span.stop) if timeline.row(span).roomy else "" for span in spans]
    return _bars("Service", timeline, spans, hover, line=outline) | _inside(numbers)


def _windows(timeline: Timeline, hover: Hover) -> list[Trace]:
    """Windows would bury thin rows, so there they wait for a click on the legend."""
    spans = list(timeline.windows())
    roomy = [span for span in spans if timeline.row(span).roomy]
    thin = [span for span in spans if not timeline.row(span).roomy]
    return [
        _bars("Window", timeline, roomy, hover, color=NEUTRAL),
        _bars("All windows", timeline, thin, hover, color=NEUTRAL) | {"visible": "legendonly"},
    ]


def _marks(mark: Mark, timeline: Timeline, hover: Hover) -> Trace:
    """Under the start of service, level with the window that it misses."""
    spans = [span for span in timeline.services() if mark_of(timeline.stop(span)) == mark]
    rows = [timeline.row(span) for span in spans]
    opacity = np.array([route_opacity(span.route, timeline.selected) for span in spans])
    sizes = np.array([8 if row.roomy else min(6, row.height + 1) for row in rows])
    return {
        "type": "scatter",
        "mode": "markers",
        "name": mark.name,
        "x": [span.start for span in spans],
        "y": [row.lane(span.stop) for row, span in zip(rows, spans, strict=True)],
        "customdata": [span.route for span in spans],
        "hovertext": [hover(span) for span in spans],
        "hoverinfo": "text",
        "marker": mark_style(mark, 7) | {"size": sizes, "opacity": opacity},
    }
