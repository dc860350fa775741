"""The plans that can be branched and compared: today's, and those put aside by name."""

from collections.abc import Sequence

import streamlit as st

from dockline.model import Plan
from dockline.model.matching import numbered_like
from dockline.studies.verdict import Difference
from pages.parts import session, sheet
from pages.parts.session import TODAY
from pages.parts.text import literal

COMPARED = "compared plans"  # the note that holds the Compare page's choice


def all_plans() -> dict[str, Plan]:
    plan = session.plan()
    return ({TODAY: plan} if plan else {}) | session.named_plans()


def open_comparison(names: Sequence[str]) -> None:
    session.notes()[COMPARED] = list(names)
    st.switch_page("pages/compare.py")


def adopt(plan: Plan) -> None:
    """Make it today's plan, with its scenario. The plan that it replaces is put aside."""
    desk = session.desk()
    told = sheet.last_told(desk)
    session.put_todays_aside(desk)
    plan = numbered_like(plan, desk.plan) if desk.plan else plan
    session.open_work(plan)
    sheet.set_changed_plan(desk, plan, since=told)
    st.switch_page("pages/plan.py")


def show_verdict(difference: Difference) -> None:
    """Only a difference that is certain gets a colour."""
    words = literal(difference.verdict)
    if not difference.certain:
        st.info(words, icon=":material/help:")
    elif round(difference.saving, 2) == 0:
        st.info(words, icon=":material/equal:")
    elif difference.saving > 0:
        st.success(words, icon=":material/trending_down:")
    else:
        st.warning(words, icon=":material/trending_up:")


def seconds_input(label: str, default: int) -> float:
    return st.number_input(label, min_value=1, max_value=3600, value=default, width=190)
