"""The methods side by side on today's scenario, the paper's experiment, and the model as a file."""

from functools import partial

import streamlit as st

from dockline.model import Scenario
from dockline.model.text import count_of
from dockline.reports import methods as report
from dockline.reports.export import file_name
from dockline.solvers import scip
from dockline.solvers.methods import METHODS
from dockline.studies.methods import (
    PAPER_METHODS,
    PAPER_RETAILERS,
    PAPER_TYPES,
    Case,
    Trial,
    compare_methods,
    paper_experiment,
)
from dockline.workspace.jobs import Job
from dockline.workspace.process import Task
from pages.parts import jobs, session
from pages.parts.study.plans import seconds_input
from pages.parts.table import show_table
from pages.parts.text import literal, show_warnings

COMPARISON, EXPERIMENT = "methods", "paper experiment"


def comparison_tab(scenario: Scenario) -> None:
    summaries = "\n".join(f"- **{name}**: {method.summary}" for name, method in METHODS.items())
    chosen = st.multiselect("Methods", list(METHODS), list(METHODS), help=summaries)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = seconds_input("Seconds for each method", 5)
        idle = bool(chosen) and not jobs.is_active(COMPARISON)
        if st.button("Compare methods", type="primary", disabled=not idle):
            task = Task(compare_methods, (scenario, chosen), {"time_limit": seconds}, tuple(chosen))
            jobs.start(COMPARISON, task, "Comparing the methods", is_study=True)
    trials, job = jobs.watch(COMPARISON, draw_comparison), jobs.find(COMPARISON)
    if trials and job:
        if job.task.args[0].fingerprint != scenario.fingerprint:
            st.warning("The scenario has changed since this comparison. Compare again.")
        show_trials(trials)


def draw_comparison(job: Job) -> None:
    methods, done = job.task.args[1], len(job.updates)
    if done < len(methods):
        st.progress(done / len(methods), f"Running {methods[done]}: {done + 1} of {len(methods)}")


def show_trials(trials: list[Trial]) -> None:
    st.markdown(f"**{report.trials_summary(trials)}**")
    if any(trial.plan for trial in trials):
        show_table(report.trials_table(trials))
        st.plotly_chart(report.trials_figure(trials))
    show_warnings(f"{trial.method}: {trial.refusal}" for trial in trials if trial.refusal)


def experiment_tab() -> None:
    st.caption(
        "Fakhrzad and Noormohammadzadeh solve their model directly and by Lagrangian relaxation. "
        "Their instances are not published, so these are generated, with 2, 3 and 4 vehicle types."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        most = st.number_input("Retailers, up to", PAPER_RETAILERS[0], PAPER_RETAILERS[-1], 10)
        direct = seconds_input("Seconds for scip", 10)
        relaxed = seconds_input("Seconds for lagrangian-paper", 5)
        seed = st.number_input("Seed of the instances", 0, 1_000_000, 0)
        pressed = st.button("Run experiment", type="primary", disabled=jobs.is_active(EXPERIMENT))
    sizes = range(PAPER_RETAILERS[0], most + 1)
    cases = len(sizes) * len(PAPER_TYPES)
    st.caption(f"{count_of(cases, 'case')}: about {cases * (direct + relaxed):,} s at most.")
    if pressed:
        options = {"direct_limit": direct, "relaxed_limit": relaxed, "seed": seed}
        task = Task(paper_experiment, (sizes,), options, PAPER_METHODS)
        jobs.start(EXPERIMENT, task, "Running the paper's experiment", is_study=True)
    if finished := jobs.watch(EXPERIMENT, draw_experiment):
        show_cases(finished)


def draw_experiment(job: Job) -> None:
    done, total = len(job.updates), len(job.task.args[0]) * len(PAPER_TYPES)
    st.progress(done / total, f"{done} of {total} cases done")


def show_cases(cases: list[Case]) -> None:
    st.markdown(f"**{report.experiment_summary(cases)}**")
    fleets = sorted({case.types for case in cases})
    for types, tab in zip(fleets, st.tabs([f"{k} vehicle types" for k in fleets]), strict=True):
        same_fleet = [case for case in cases if case.types == types]
        left, right = tab.columns(2)
        left.plotly_chart(report.time_figure(same_fleet), key=f"time {types}")
        right.plotly_chart(report.cost_figure(same_fleet), key=f"cost {types}")
    show_table(report.experiment_table(cases))
    st.caption(
        "Rate of time is the share of SCIP's seconds that the relaxation saves. Rate of cost is "
        "how far its plan is above the optimum, as a share of the optimum, which `exact` proves."
    )


def model_tab(scenario: Scenario) -> None:
    if reasons := scip.why_no_file(scenario):
        st.info(literal(" ".join(reasons)))
        return
    form = "the paper's model, corrected and tightened"
    if scenario.rules:
        form = "an arc model with all of its rules"
    st.caption(f"Today's scenario as {form}, for any solver.")
    with st.container(horizontal=True):
        for file_format in scip.FILE_FORMATS:
            st.download_button(
                f"Download {file_format.upper()}",
                partial(scip.model_file, scenario, file_format),
                file_name(f"{scenario.name} model", f".{file_format}"),
                "text/plain",
                icon=":material/download:",
            )


st.title("Methods")
st.caption("How each method does on today's scenario, and the experiment of the source paper.")
names = ["Today's scenario", "The paper's experiment", "The model as a file"]
today, paper, model = st.tabs(names, key="methods tab")
with today:
    comparison_tab(session.scenario())
with paper:
    experiment_tab()
with model:
    model_tab(session.scenario())
