"""Plans side by side."""

import streamlit as st

from dockline.model import Plan
from dockline.model.text import format_cost
from dockline.studies.compare import Comparison, compare
from pages.parts import session
from pages.parts.session import TODAY
from pages.parts.study import comparison as study_comparison
from pages.parts.study import plans as study_plans
from pages.parts.study.plans import COMPARED
from pages.parts.text import literal

MOST_PLANS = 4


def choose_plans(plans: dict[str, Plan]) -> list[str]:
    """The choice is a note, so that other pages can make it and a refresh keeps it."""
    chosen = [name for name in session.notes().get(COMPARED, []) if name in plans]
    first, *others = plans
    st.session_state[COMPARED] = chosen if COMPARED in session.notes() else [first, *others[-2:]]
    return st.multiselect(
        "Plans to compare, each against the first",
        list(plans),
        key=COMPARED,
        max_selections=MOST_PLANS,
        on_change=lambda: session.notes().update({COMPARED: st.session_state[COMPARED]}),
    )


def manage_plans() -> None:
    with st.popover("Plans put aside", icon=":material/bookmarks:"):
        if plan := session.plan():
            name = st.text_input("Put a copy of today's plan aside as", "Copy of today's plan")
            if st.button("Put aside"):
                session.put_aside(session.desk(), name, plan)
                session.notes().pop(COMPARED, None)
                st.rerun()
        if named := session.named_plans():
            name = st.selectbox("Plan", list(named))
            with st.container(horizontal=True):
                if st.button("Make it today's plan", help="Its scenario becomes today's too."):
                    study_plans.adopt(named[name])
                st.button("Remove", on_click=session.desk().drop_plan, args=[name])


def show_answer(comparison: Comparison) -> None:
    columns = st.columns(len(comparison.plans))
    for position, (column, plan) in enumerate(zip(columns, comparison.plans, strict=True)):
        with column.container(border=True, height="stretch"):
            st.metric(literal(comparison.names[position]), format_cost(plan.cost.total))
            st.caption(comparison.gaps[position].capitalize() + ".")
            if position:
                study_plans.show_verdict(comparison.differences[position - 1])
            elif comparison.names[0] == TODAY and session.plan_is_out_of_date():
                st.warning("The scenario has changed since this plan was made.")


def show_detail(comparison: Comparison) -> None:
    base, *others = zip(comparison.names, comparison.plans, strict=True)
    st.subheader("Maps and schedules", anchor=False)
    name = others[0][0]
    if len(others) > 1:
        name = st.selectbox(f"Beside {literal(base[0])}", comparison.names[1:], width=380)
    pair = compare([base, (name, dict(others)[name])])
    study_comparison.show_pictures(pair)
    st.subheader("Stops that moved", anchor=False)
    study_comparison.show_moves(pair)


st.title("Compare")
st.caption("Costs, vehicles and routes side by side, and whether a saving is real.")
plans = study_plans.all_plans()
bar = st.container(horizontal=True, vertical_alignment="bottom")
with bar:
    names = choose_plans(plans) if len(plans) > 1 else []
    if plans:
        manage_plans()
if len(names) < 2:
    st.info("A comparison needs two plans. Plan a branch, or put a copy aside before you adjust.")
    st.page_link("pages/what_if.py", label="Plan a branch", icon=":material/alt_route:")
else:
    comparison = compare({name: plans[name] for name in names})
    with bar:
        study_comparison.offer_downloads(comparison)
    show_answer(comparison)
    study_comparison.show_measures(comparison)
    show_detail(comparison)
