"""Colours, marks and escaping that every picture shares."""

import html
import re
from importlib.resources import files
from typing import NamedTuple

# Middle tones, which show on white and on near-black and carry white numerals. Red means late.
ROUTE_COLOURS = (
    "#2f74d0",
    "#d9730d",
    "#1f9160",
    "#9558d6",
    "#0e94a8",
    "#cf4a9b",
    "#858a14",
    "#a5673f",
    "#6a6ff0",
    "#5f7f95",
    "#b88a00",
    "#b93fc4",
    "#55a028",
    "#c4707c",
    "#2f7c78",
    "#8c78a8",
)
NEUTRAL = "#808895"
GRID = "rgba(128, 136, 149, 0.22)"
FADED = 0.2  # the opacity of the other routes while one is picked


class Mark(NamedTuple):
    """How a stop outside its window is shown: by its shape as well as its colour."""

    name: str
    colour: str
    glyph: str
    symbol: str  # Plotly's name for the glyph


EARLY = Mark("Early", "#1d8fe0", "▽", "triangle-down-open")
LATE = Mark("Late", "#e5372c", "▲", "triangle-up")

# Jinja, JavaScript's template strings and streamlit-folium's renaming each act on some of these.
_LIVE_IN_TEMPLATES = re.compile(r"[`${}\\_\n\r\u2028\u2029]")


def route_colour(position: int) -> str:
    """The colour of `plan.routes[position]`."""
    return ROUTE_COLOURS[position % len(ROUTE_COLOURS)]


def html_text(text: str) -> str:
    """Text that stays text in HTML, even where that passes through a template first."""
    return _LIVE_IN_TEMPLATES.sub(lambda match: f"&#{ord(match[0])};", html.escape(text))


def plotly_text(text: str) -> str:
    """Text that stays text in a chart, where tags, `%{fields}` and `$formulas$` are live."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def asset(name: str) -> str:
    """A script, style sheet or template that ships with the reports."""
    return (files("dockline.reports") / "assets" / name).read_text(encoding="utf-8")
