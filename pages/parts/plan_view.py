"""A whole plan on a page: the answer, then the pictures, then the tables."""

import streamlit as st

from dockline.model import Plan
from dockline.model.text import describe_gap, format_cost


def show_plan(plan: Plan, key: str = "plan") -> None:
    """Everything about a plan. `key` tells two plans on one page apart."""
    show_summary(plan)


def show_summary(plan: Plan) -> None:
    """The cost and its parts, the gap, the vehicles, and the stops early and late."""
    st.metric("Total cost", format_cost(plan.cost.total), help=describe_gap(plan))
