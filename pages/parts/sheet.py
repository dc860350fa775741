"""The sheet of changes, and the plan that the floor and the drivers are taken to hold."""

import streamlit as st

from dockline.model import Plan
from dockline.reports.tables.changes import change_tables
from dockline.reports.tables.table import Table
from dockline.workspace.desk import Desk
from pages.parts import session
from pages.parts.table import show_table

_HELD = "held plan"  # the note: that plan, and the one that has since taken its place


def held_plan(desk: Desk) -> Plan | None:
    """None unless today's plan came from changing another."""
    held, latest = desk.notes.get(_HELD, (None, None))
    return held if latest is desk.plan and held is not latest else None


def last_told(desk: Desk) -> Plan | None:
    """What a further change is told against: changes add up on the sheet until it is handed out."""
    return held_plan(desk) or desk.plan


def set_changed_plan(desk: Desk, plan: Plan, since: Plan | None) -> None:
    """Make it today's plan, with a sheet of what has changed since the other."""
    desk.set_plan(plan)
    desk.notes[_HELD] = (since, desk.plan)


def todays_changes() -> list[Table]:
    desk = session.desk()
    return change_tables(held, desk.plan) if desk.plan and (held := held_plan(desk)) else []


def show_sheet(tables: list[Table]) -> None:
    if not tables:
        st.caption("Nothing changes for the floor or the drivers.")
    for table in tables:
        st.markdown(f"**{table.title}**")
        show_table(table)


def offer_sheet() -> None:
    """Folded, and only while there is something to tell."""
    if tables := todays_changes():
        with st.expander("Sheet of changes for the floor and the drivers", icon=":material/rule:"):
            show_sheet(tables)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("They have been told", on_click=session.notes().pop, args=[_HELD, None])
                st.caption("Until then, the PDF of today's plan has this sheet too.")
