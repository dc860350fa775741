"""Bringing work in and taking it out: open, save and export."""

from functools import partial

import streamlit as st

from dockline import samples
from dockline.model import Plan, Scenario
from dockline.model.plan_file import MAX_PLAN_MB
from dockline.reports.export import FORMATS, export, file_name
from dockline.travel.osrm import roads_to_draw
from dockline.workspace.reopen import reopen_plan
from dockline.workspace.shelf import LONGEST_NAME, scenario_of, shelf_for
from pages.parts import session
from pages.parts.sheet import todays_changes
from pages.parts.text import errors_shown, literal


def open_menu() -> None:
    # A new key closes the menu and empties its uploader once something has been opened.
    turn = f"{session.scenario().fingerprint} {id(session.plan())}"
    with st.popover("Open", icon=":material/folder_open:", key=f"open {turn}"):
        st.page_link("pages/scenario.py", label="Your own files", icon=":material/upload_file:")
        st.page_link("pages/saved.py", label="Saved work", icon=":material/inventory_2:")
        if before := session.work_before():
            label = literal(f"Back to {before.scenario.name or 'the scenario before'}")
            st.button(label, icon=":material/undo:", on_click=session.turn_to, args=[before])
        st.caption("Samples")
        for title in samples.SAMPLES:
            if st.button(title, width="stretch"):
                session.open_work(samples.load(title))
                st.rerun()
        label = "A plan exported as JSON"
        if file := st.file_uploader(label, "json", key=f"json {turn}", max_upload_size=MAX_PLAN_MB):
            with errors_shown():
                _open_plan_file(file.getvalue(), file.name)


def save_menu(plan: Plan | None) -> None:
    saves = st.session_state.setdefault("saves", 0)  # counted to close the menu after each
    with st.popover("Save", icon=":material/save:", key=f"save {saves}"), errors_shown():
        kinds = ["The plan, with its scenario"] * (plan is not None) + ["The scenario alone"]
        kind = st.radio("What to save", kinds, label_visibility="collapsed")
        if _save_form(plan if plan and kind == kinds[0] else session.scenario()):
            st.session_state["saves"] += 1
            st.rerun()


def export_menu(plan: Plan | None) -> None:
    """A file is made when its button is pressed, since a large PDF takes seconds."""
    with st.popover("Export", icon=":material/download:", disabled=plan is None):
        if plan is None:
            return
        changes = todays_changes()
        for extension, form in FORMATS.items():
            with st.container(horizontal=True, vertical_alignment="center", width=440):
                st.download_button(
                    form.label,
                    partial(export, plan, extension, roads=roads_to_draw, changes=changes),
                    file_name(plan.scenario.name, extension),
                    form.media_type,
                    on_click="ignore",
                    width=100,
                )
                st.caption(form.summary, width=320)


def _open_plan_file(content: bytes, file: str) -> None:
    plan, own_scenario = reopen_plan(content, file, session.scenario())
    session.open_work(plan)
    session.announce(
        f"Opened {file}."
        if own_scenario
        else f"Opened {file}. Its own scenario is not saved here, so it was checked and costed "
        "against the loaded one."
    )
    st.rerun()


def _save_form(item: Scenario | Plan) -> bool:
    shelf, scenario = shelf_for(item), scenario_of(item)
    suggestion = shelf.unused_name(scenario.name)
    with st.form("save", border=False, width=320):
        # Keyed, so that another browser's saving cannot reset what is being typed here.
        key = f"name {shelf.label} {scenario.name} {st.session_state['saves']}"
        name = st.text_input("Name", suggestion, max_chars=LONGEST_NAME, key=key)
        replace = st.checkbox("Replace what is saved under this name")
        if not st.form_submit_button("Save it", type="primary"):
            return False
    shelf.save(name, item, replace=replace)
    session.announce(f'Saved as "{name.strip()}".')
    return True
