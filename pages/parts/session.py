"""This browser's scenario and plan. They survive a change of page, a refresh and a restart.

A cookie names the browser's desk in the workspace. Other browsers have other desks.
"""

import re
import secrets
from typing import Any, NamedTuple

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dockline import samples
from dockline.model import Plan, Scenario
from dockline.workspace.desk import Desk
from dockline.workspace.expiry import DAYS_KEPT
from dockline.workspace.office import Office
from dockline.workspace.shelf import free_name

OFFICE = Office()
TODAY = "Today's plan"  # its name among the plans put aside

_COOKIE = "dockline_desk"
_BEFORE = "work before"


class Work(NamedTuple):
    scenario: Scenario
    plan: Plan | None  # perhaps out of date


def desk() -> Desk:
    """For a job's `on_done`, which runs outside any page: `on_done=session.desk().set_plan`."""
    tab = context.session_id if (context := get_script_run_ctx()) else ""
    return OFFICE.desk(_browser(), lambda: samples.load(samples.OPENING), tab)


def scenario() -> Scenario:
    """There always is one: a new browser starts with a sample."""
    return desk().scenario


def set_scenario(new: Scenario) -> None:
    """Change the inputs. The plan stays, and is out of date if they differ from its own."""
    desk().set_scenario(new)


def plan() -> Plan | None:
    """The current plan, perhaps out of date: show it with its own `plan.scenario`."""
    return desk().plan


def plan_is_out_of_date() -> bool:
    return desk().plan_is_out_of_date


def open_work(item: Scenario | Plan) -> None:
    """Turn to other work: a plan with its own scenario, or a scenario with no plan yet."""
    turn_to(Work(item.scenario, item) if isinstance(item, Plan) else Work(item, None))


def turn_to(work: Work) -> None:
    notes()[_BEFORE] = Work(scenario(), plan())
    desk().drop_job("plan")  # its answer would be for the work that is being left
    desk().set_scenario(work.scenario)
    desk().set_plan(work.plan)


def work_before() -> Work | None:
    """What was last turned away from, so that a slip of the mouse loses nothing."""
    return notes().get(_BEFORE)


def announce(message: str) -> None:
    """Show a passing note the next time that a page is drawn, as after `st.rerun()`."""
    st.session_state["announcement"] = message


def named_plans() -> dict[str, Plan]:
    """The plans put aside to compare, the oldest first."""
    return desk().named_plans


def put_aside(on: Desk, wanted: str, kept: Plan) -> str:
    """Keep a plan to compare, under the name that this returns. It replaces no other."""
    name = unused_name(on, wanted)
    on.keep_plan(name, kept)
    return name


def put_todays_aside(on: Desk) -> None:
    """Before another takes its place."""
    if on.plan and on.plan not in on.named_plans.values():
        put_aside(on, "Earlier plan", on.plan)


def unused_name(on: Desk, wanted: str) -> str:
    return free_name(wanted, [TODAY, *on.named_plans])


def notes() -> dict[str, Any]:
    """Like `st.session_state`, but it survives a refresh. It does not survive a restart."""
    return desk().notes


def remember_browser() -> None:
    """Give the browser its cookie. Streamlit can read cookies, but has no call to set one."""
    cookie = f"{_COOKIE}={_browser()}; max-age={DAYS_KEPT * 24 * 3600}; path=/; samesite=lax"
    st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)


def _browser() -> str:
    if _COOKIE not in st.session_state:
        sent = str(st.context.cookies.get(_COOKIE))
        known = re.fullmatch("[0-9a-f]{32}", sent)
        st.session_state[_COOKIE] = sent if known else secrets.token_hex(16)
    return str(st.session_state[_COOKIE])
