"""What surrounds every page: the server's start, and the sidebar."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from streamlit.runtime.pages_manager import PagesManager

from dockline.model.text import count_of, format_cost
from dockline.workspace.jobs import QUEUE
from pages.parts import jobs, session
from pages.parts.text import literal, show_warnings

_ASSETS = Path(__file__).parent / "assets"


@asynccontextmanager
async def launch(_: object) -> AsyncIterator[None]:
    """Runs once, before the first browser comes."""
    # Streamlit would otherwise answer a first request for /saved from the pages folder alone,
    # without app.py. The switch is private, and a test of a cold start guards it.
    PagesManager.uses_pages_directory = False
    QUEUE.warm_up()
    if not st.get_option("server.headless"):
        address = f"http://localhost:{st.get_option('server.port')}"
        threading.Timer(0.5, webbrowser.open, [address]).start()
    yield


def draw_frame() -> None:
    icon = str(_ASSETS / "icon.svg")
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=220)
    st.logo(str(_ASSETS / "logo.svg"), icon_image=icon)
    st.html(_ASSETS / "frame.css")
    with st.sidebar:
        _work_in_hand()
        if _activity():
            _follow_activity()
        session.remember_browser()
    if message := st.session_state.pop("announcement", None):
        st.toast(literal(message), icon=":material/check:")
    if error := session.desk().disk_error:
        show_warnings(["Your work is not being kept on disk.", *error.problems])


def _work_in_hand() -> None:
    scenario, plan = session.scenario(), session.plan()
    if plan is None:
        state = "No plan yet"
    elif session.plan_is_out_of_date():
        state = "The plan is out of date"
    else:
        state = f"The plan costs {format_cost(plan.cost.total)}"
    st.markdown(f"**{literal(scenario.name or 'Unnamed scenario')}**")
    st.caption(f"{count_of(len(scenario.retailers), 'retailer')}  \n{state}")


def _activity() -> list[str]:
    lines = [jobs.describe(job) for job in list(session.desk().jobs.values()) if job.active]
    return list(dict.fromkeys([jobs.COMPILING] * QUEUE.compiling + lines))


@st.fragment(run_every=1)
def _follow_activity() -> None:
    if not (lines := _activity()):
        st.rerun()
    for line in lines:
        st.info(literal(line))
