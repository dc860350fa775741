"""The parts of a comparison: its table, the stops that moved, and two plans' pictures."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

import pandas as pd
import streamlit as st

from dockline.model.text import format_cost
from dockline.reports.export import COMPARISON_FORMATS, export_comparison, file_name
from dockline.reports.tables.comparison import measure_table, move_table, unchanged_routes
from dockline.studies.compare import Comparison, Measure
from dockline.travel.osrm import roads_to_draw
from pages.parts.plan.maps import show_map
from pages.parts.plan.view import show_gantt
from pages.parts.table import show_table
from pages.parts.text import literal


def show_measures(comparison: Comparison) -> None:
    rows = [(measure.label, *_with_changes(measure)) for measure in comparison.measures]
    table = pd.DataFrame(rows, columns=list(measure_table(comparison).columns))
    st.dataframe(table, hide_index=True, height="content", row_height=28)


def _with_changes(measure: Measure) -> Iterator[str]:
    """Each value, with how far it is from the first: `1,656.63 (-55.13)`."""
    for value, text in zip(measure.values, measure.texts, strict=True):
        change = value - measure.values[0]
        size, sign = measure.text(abs(change)), "+" if change > 0 else "−"
        yield text if size == measure.text(0) else f"{text}  ({sign}{size})"


def show_moves(pair: Comparison) -> None:
    changes = Counter(move.change.lower() for move in pair.differences[0].moves)
    if not changes:
        st.caption("None: every route has the same vehicle and the same stops, in the same order.")
        return
    st.caption("; ".join(f"{change}: {n:,}" for change, n in changes.most_common()).capitalize())
    show_table(move_table(pair), without=["Plan"])


def show_pictures(pair: Comparison) -> None:
    greyed = unchanged_routes(pair.plans)
    if any(greyed):
        st.caption("A grey route has the same vehicle and the same stops in both.")
    maps, charts = st.columns(2), st.columns(2)
    for side, plan in enumerate(pair.plans):
        with maps[side]:
            st.markdown(f"**{literal(pair.names[side])}** · {format_cost(plan.cost.total)}")
            show_map(plan, f"compare {side}", height=400, greyed=greyed[side], switch=not side)
        with charts[side]:
            if plan.routes:
                show_gantt(plan, f"compare {side}", greyed=greyed[side], alongside=pair.plans)


def offer_downloads(comparison: Comparison) -> None:
    with st.popover("Export", icon=":material/download:"):
        for extension, kind in COMPARISON_FORMATS.items():
            st.download_button(
                kind.label,
                partial(export_comparison, comparison, extension, roads=roads_to_draw),
                file_name("comparison", extension),
                kind.media_type,
                on_click="ignore",
                width="stretch",
            )
