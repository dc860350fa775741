"""A whole plan on a page: the answer, then the pictures, then the tables.

A route picked in the list, in a chart, on the map or in the table stands out in all of them.
"""

from collections.abc import Collection, Sequence

import plotly.graph_objects as go
import streamlit as st

from dockline.model import Plan
from dockline.model.text import count_of
from dockline.model.what_fits import in_real_money
from dockline.reports.charts.base import click_on_chart
from dockline.reports.charts.deviation import deviation_figure
from dockline.reports.charts.gantt import gantt_figure
from dockline.reports.labels import mark_of, route_label
from pages.parts import session
from pages.parts.plan import tables as plan_tables
from pages.parts.plan.maps import show_map
from pages.parts.plan.picking import OnPick, OnStop, identity, tell
from pages.parts.plan.summary import show_summary

_CHART = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def require_plan() -> Plan:
    """The current plan. If there is none, the page ends here with the way to get one."""
    plan = session.plan()
    if plan is None:
        st.info("There is no plan yet. Make one first, then come back.")
        st.page_link("pages/plan.py", label="Go to Today's plan", icon=":material/arrow_forward:")
        st.stop()
    return plan


def show_plan(plan: Plan, key: str = "plan") -> None:
    """Everything about a plan. `key` tells two plans on one page apart."""
    plan = in_real_money(plan)
    show_summary(plan)
    plan_tables.show_skipped(plan)
    picker = f"{key} route {identity(plan)}"

    def pick(position: int) -> None:
        st.session_state[picker] = None if st.session_state[picker] == position else position

    if not plan.routes:
        st.caption("No order is served, so nothing is made and no vehicle goes out.")
        show_map(plan, key)
        st.subheader("In detail", anchor=False)
        plan_tables.show_details(plan, None)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("The day", anchor=False, width="stretch")
        selected = _route_picker(plan, picker)
    show_gantt(plan, key, selected, pick)
    st.subheader("Routes", anchor=False)
    st.caption("Click a route on the map, in a chart or in the table to pick it out everywhere.")
    left, right = st.columns([1.15, 1])
    with left:
        show_map(plan, key, selected, pick)
    with right:
        plan_tables.show_loads(plan, key, selected, pick)
    if any(map(mark_of, plan.stops)):
        st.subheader("Early and late stops", anchor=False)
        _show_chart(plan, deviation_figure(plan, selected), f"{key} deviation {selected}", pick)
        plan_tables.show_causes(plan, selected)
    st.subheader("In detail", anchor=False)
    plan_tables.show_details(plan, selected)


def show_gantt(
    plan: Plan,
    key: str,
    selected: int | None = None,
    on_pick: OnPick | None = None,
    *,
    on_stop: OnStop | None = None,
    greyed: Collection[int] = (),
    alongside: Sequence[Plan] = (),
    share: float = 1.0,
) -> None:
    figure = gantt_figure(plan, selected, alongside, greyed=greyed, share=share)
    _show_chart(plan, figure, f"{key} gantt {selected}", on_pick, on_stop)


def _route_picker(plan: Plan, key: str) -> int | None:
    def describe(position: int) -> str:
        stops = plan.routes[position].stops
        late = sum(stop.minutes_late > 0 for stop in stops)
        label = f"{route_label(plan, position)} · {count_of(len(stops), 'stop')}"
        return f"{label}, {late} late" if late else label

    return st.selectbox(
        "Pick a route",
        plan_tables.by_number(plan),
        index=None,
        format_func=describe,
        key=key,
        placeholder="Pick a route",
        label_visibility="collapsed",
        width=320,
    )


def _show_chart(
    plan: Plan, figure: go.Figure, key: str, on_pick: OnPick | None, on_stop: OnStop | None = None
) -> None:
    def clicked() -> None:
        if points := st.session_state[key]["selection"]["points"]:
            tell(click_on_chart(plan, points[0]), on_pick, on_stop)

    if on_pick is None and on_stop is None:
        st.plotly_chart(figure, key=key, config=_CHART)
        return
    figure.update_layout(clickmode="event+select", dragmode="pan")  # or Streamlit draws it twice
    st.plotly_chart(figure, key=key, config=_CHART, on_select=clicked, selection_mode="points")
