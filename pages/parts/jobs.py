"""Starting a long task from a page, and showing how it goes.

    if st.button("Sweep", disabled=jobs.is_active("sweep")):
        jobs.start("sweep", Task(sweep, (scenario, values)), "Sweeping", is_study=True)
    if rows := jobs.watch("sweep"):
        ...

A browser has one job of each kind, which it finds again after a refresh or a change of page.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dockline.model.text import count_of
from dockline.workspace.jobs import Job
from dockline.workspace.process import Task
from dockline.workspace.turns import QUEUE
from pages.parts import session
from pages.parts.text import literal, show_error

COMPILING = "Preparing the solver for this computer. This happens once, and takes about a minute."


def start(
    kind: str,
    task: Task,
    label: str,
    on_done: Callable[[Any], object] | None = None,
    *,
    is_study: bool = False,
) -> None:
    """Start the task in place of any earlier one of its kind, and draw the page again.

    `on_done` gets the result even if the browser has left. It runs outside any page, so it may use
    a Desk taken beforehand from `session.desk()`, but neither `st` nor `session`. A study
    makes many plans, and so never counts as a short job.
    """
    forget(kind)
    desk = session.desk()
    job = Job(task, label, on_done, owner=desk.browser, is_study=is_study)
    desk.jobs[kind] = QUEUE.submit(job)
    st.rerun()


def find(kind: str) -> Job | None:
    """The latest job of this kind, running or ended."""
    return session.desk().jobs.get(kind)


def is_active(kind: str) -> bool:
    job = find(kind)
    return job is not None and job.active


def forget(kind: str) -> None:
    """Drop the job with its result or error, and cancel it if it still runs."""
    session.desk().drop_job(kind)


def watch(kind: str, draw: Callable[[Job], object] | None = None) -> Any:
    """Show the job's progress with a Stop button, or its error. Return its result, or None.

    While it runs, `draw(job)` is called twice a second to show `job.updates` or `job.latest`.
    When it ends, the whole page is drawn again.
    """
    job = find(kind)
    if job is None:
        return None
    if job.active:
        _follow(kind, job, draw)
        return None
    if job.error:
        show_error(job.error)
    return job.result


def describe(job: Job) -> str:
    """Where an active job stands, in a sentence."""
    if job.state == "queued":
        ahead = QUEUE.ahead_of(job)
        turn = f"{count_of(ahead, 'job')} will start first" if ahead else "This one is next"
        return f"Waiting in the queue: every processor core is busy. {turn}."
    if job.state == "compiling":
        return COMPILING
    if job.stopping:
        return "Stopping, and keeping the best so far…"
    return f"{job.label}…"


def stop_button(job: Job, key: str, label: str = "Stop") -> None:
    """It keeps the best so far, and then offers to keep nothing."""
    if job.stopping:
        st.button("Cancel", key=f"cancel {key}", on_click=job.cancel, help="Keep nothing.")
    else:
        st.button(label, key=f"stop {key}", on_click=job.stop, icon=":material/stop:")


@st.fragment(run_every=0.5)
def _follow(kind: str, job: Job, draw: Callable[[Job], object] | None) -> None:
    if not job.active:
        st.rerun()
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{literal(describe(job))}**", width="stretch")
            stop_button(job, kind)
        if draw and job.state == "running":
            draw(job)
