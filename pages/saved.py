"""Saved plans and scenarios: open, compare, rename, copy and delete them."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from dockline.errors import DocklineError
from dockline.model import Plan
from dockline.model.text import count_of, format_cost
from dockline.model.what_fits import in_real_money
from dockline.workspace.database import database_path
from dockline.workspace.shelf import LONGEST_NAME, SAVED_PLANS, SAVED_SCENARIOS, Entry, Shelf
from pages.parts import keeping, session
from pages.parts.study import plans
from pages.parts.text import errors_shown, literal

MOST_SHOWN = 20


@st.dialog("Choose a name")
def ask_name(verb: str, name: str, suggestion: str, action: Callable[[str, str], None]) -> None:
    with st.form("name", border=False), errors_shown():
        new_name = st.text_input("New name", suggestion, max_chars=LONGEST_NAME)
        if st.form_submit_button(f"{verb} it", type="primary"):
            action(name, new_name)
            st.rerun()


@st.dialog("Delete for good?")
def confirm_deletion(shelf: Shelf, name: str) -> None:
    st.markdown(f'"{literal(name)}" will be gone for everyone who uses this workspace.')
    if st.button("Delete it", type="primary"):
        with errors_shown():
            shelf.delete(name)
            st.rerun()


def real_cost(shelf: Shelf, name: str, cost: float) -> float:
    """A stored cost of six nines or more may hold the stand-in price of what did not fit."""
    with suppress(DocklineError):
        if cost >= 999_999 and isinstance(plan := shelf.load(name), Plan):
            return in_real_money(plan).cost.total
    return cost


def describe(shelf: Shelf, entry: Entry) -> str:
    facts = [count_of(entry.retailers, "retailer"), f"saved {entry.saved_at:%d %b %Y, %H:%M}"]
    if entry.cost is not None:
        facts.insert(0, f"Costs {format_cost(real_cost(shelf, entry.name, entry.cost))}")
        loaded = session.scenario()
        if entry.scenario_name == loaded.name and entry.fingerprint != loaded.fingerprint:
            facts.append(":orange[out of date for the loaded scenario]")
    return " · ".join(facts)


def compare_with_today(name: str, plan: Plan) -> None:
    """With no plan for today, the Compare page picks among those that were put aside."""
    if session.named_plans().get(name) != plan:
        name = session.put_aside(session.desk(), name, plan)
    if session.plan():
        plans.open_comparison([session.TODAY, name])
    session.notes().pop(plans.COMPARED, None)
    st.switch_page("pages/compare.py")


def show_entry(shelf: Shelf, entry: Entry) -> None:
    name = entry.name

    def pressed(label: str) -> bool:
        key = f"{label} {shelf.label} {name}"
        return st.button(label, key=key, type="secondary" if label == "Open" else "tertiary")

    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{literal(name)}**  \n:small[{describe(shelf, entry)}]", width="stretch")
        opening, comparing = pressed("Open"), entry.cost is not None and pressed("Compare")
        renaming, copying, deleting = pressed("Rename"), pressed("Copy"), pressed("Delete")
    with errors_shown():
        if opening:
            session.open_work(shelf.load(name))
            st.switch_page("pages/plan.py")
        if comparing and isinstance(plan := shelf.load(name), Plan):
            compare_with_today(name, plan)
    if renaming:
        ask_name("Rename", name, name, shelf.rename)
    if copying:
        ask_name("Copy", name, shelf.unused_name(name), shelf.copy)
    if deleting:
        confirm_deletion(shelf, name)


def show_shelf(title: str, shelf: Shelf, search: str) -> None:
    st.subheader(title, anchor=False)
    entries = shelf.entries()
    found = [entry for entry in reversed(entries) if search.casefold() in entry.name.casefold()]
    for entry in found[:MOST_SHOWN]:
        show_entry(shelf, entry)
    if not found:
        st.caption("None has that in its name." if entries else "None is saved yet.")
    elif len(found) > MOST_SHOWN:
        st.caption(f"These are the newest of {len(found):,}. Search by name for the others.")


st.title("Saved", anchor=False)
st.caption("A saved plan keeps the scenario that it was made for, whatever you change later.")
with st.container(horizontal=True, vertical_alignment="bottom"):
    search = st.text_input(
        "Search",
        placeholder="Search by name",
        icon=":material/search:",
        label_visibility="collapsed",
    )
    keeping.save_menu(session.plan())
with errors_shown():
    show_shelf("Plans", SAVED_PLANS, search.strip())
    show_shelf("Scenarios", SAVED_SCENARIOS, search.strip())
st.caption(literal(f"Everyone who can open this dashboard shares these, in {database_path()}"))
