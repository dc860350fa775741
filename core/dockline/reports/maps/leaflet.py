"""A Folium map that needs no internet, with its backdrop. `assets/map.js` draws its content."""

import base64
import json
from functools import cache
from pathlib import Path
from typing import Any

import folium
import numpy as np
from folium.template import Template
from xstatic.pkg import leaflet

from dockline.model.arrays import Floats
from dockline.reports.maps.backdrop import LINES, WATER, backdrop_around, credit
from dockline.reports.maps.positions import SKETCH_NOTE, Positions
from dockline.reports.maps.streets import Tiles
from dockline.reports.style import EARLY, FADED, LATE, SKIPPED, asset, html_text


class _Drawing(folium.MacroElement):  # type: ignore[misc]
    """Everything on the map as one element: Folium takes a millisecond for each that it has."""

    _template = Template("""
        {% macro header(this, kwargs) %}<style>{{ this.css }}</style>{% endmacro %}
        {% macro script(this, kwargs) %}
            {{ this.code }}
            drawPlan({{ this._parent.get_name() }}, {{ this.content }});
        {% endmacro %}
    """)

    def __init__(self, content: dict[str, Any]) -> None:
        super().__init__()
        self.css, self.code = asset("map.css"), asset("backdrop.js") + asset("map.js")
        self.content = json.dumps(content, separators=(",", ":"))


def leaflet_map(
    positions: Positions, tiles: Tiles | None, roads: bool, **content: Any
) -> folium.Map:
    depot = for_leaflet(positions.points)[0]
    zooms = (0, 19) if positions.geographic else (-30, 30)
    result = folium.Map(
        location=depot,
        tiles=None,
        crs="EPSG3857" if positions.geographic else "Simple",
        prefer_canvas=True,
        font_size="12px",
        minZoom=zooms[0],
        maxZoom=zooms[1],
        zoomSnap=0.05,
        scrollWheelZoom=False,  # until the map is clicked, the wheel scrolls the page
    )
    result.default_js = [("leaflet", _data_uri("leaflet.js", "text/javascript"))]
    result.default_css = [("leaflet_css", _data_uri("leaflet.css", "text/css"))]
    result.glyphicons_css = ""
    if positions.geographic:
        content["backdrop"] = _backdrop(positions, roads)
    if positions.geographic and tiles:
        # OpenStreetMap refuses a request that names no site.
        options: dict[str, Any] = {"class_name": "dl-streets", "referrer_policy": "origin"}
        folium.TileLayer(tiles.url, attr=html_text(tiles.credit), max_zoom=19, **options).add_to(
            result
        )
    content |= {
        "depot": depot,
        "geographic": positions.geographic,
        "note": SKETCH_NOTE if positions.sketched else "",
        "faded": FADED,
        "marks": {mark.name: mark._asdict() for mark in (LATE, EARLY, SKIPPED)},
    }
    _Drawing(content).add_to(result)
    return result


def _backdrop(positions: Positions, roads: bool) -> dict[str, Any]:
    area, water, lines, towns = backdrop_around(positions.points)
    return {
        "area": for_leaflet(np.reshape(area, (2, 2))),
        "water": {"colour": WATER, "rings": [for_leaflet(ring, 3) for ring in water]},
        "lines": [
            look._asdict() | {"paths": [for_leaflet(line, 3) for line in lines[layer]]}
            for layer, look in LINES.items()
        ],
        "towns": [[round(y, 3), round(x, 3), html_text(name)] for x, y, name in towns],
        "credit": credit(roads),
    }


def for_leaflet(points: Floats, decimals: int = 7) -> list[list[float]]:
    """Leaflet wants (latitude, longitude), and so (y, x)."""
    swapped: list[list[float]] = points[:, ::-1].round(decimals).tolist()
    return swapped


@cache
def _data_uri(name: str, media_type: str) -> str:
    content = (Path(leaflet.BASE_DIR) / name).read_bytes()
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
