"""Sweep one setting into a curve, or two into a heat map."""

import math

import pandas as pd
import streamlit as st

from dockline.model import Scenario
from dockline.model.text import count_of, format_cost
from dockline.model.what_fits import stand_in_of
from dockline.reports.charts.sweep import sweep_figure
from dockline.reports.export import file_name
from dockline.solvers import available_cores
from dockline.studies.replanning import method_for
from dockline.studies.sweep import Sweep, Variation, check_variations, parse_vary, sweep
from dockline.studies.sweep.cluster import operators_scheduler
from dockline.studies.sweep.settings import settings_of
from dockline.studies.sweep.variations import suggested_values
from dockline.workspace.jobs import Job
from dockline.workspace.process import Task
from pages.parts import jobs, session
from pages.parts.study import plans as study_plans
from pages.parts.text import errors_shown, literal, show_warnings

SWEPT = "swept scenario"
COSTS = ("Total", "Fixed", "Travel", "Earliness", "Lateness", "Lower bound")
COSTS_OF_RULES = ("Hours", "Overtime", "Setup", "Skipped")


def ask_for_setting(scenario: Scenario, label: str, default: str | None) -> str | None:
    """As the command line takes it: `late_penalty=1,2,4`."""
    settings = settings_of(scenario)
    names = [name for name, setting in settings.items() if setting.in_menus]
    left, right = st.columns([2, 3])
    name = left.selectbox(
        label,
        names,
        index=names.index(default) if default else None,
        format_func=lambda name: settings[name].label,
        placeholder="None",
    )
    if name is None:
        return None
    values = right.text_input(
        "Values, with commas between",
        suggested_values(scenario, name),
        key=f"{label} {name} {scenario.fingerprint}",
        help=f"Each is {settings[name].words}.",
    )
    return f"{name}={values}"


def sweep_form(scenario: Scenario) -> None:
    first = ask_for_setting(scenario, "Vary", "workstation_speed")
    second = ask_for_setting(scenario, "And, for a heat map", None)
    variations = [parse_vary(text) for text in (first, second) if text]
    show_warnings(check_variations(scenario, variations))
    if price := stand_in_of(scenario):
        st.info(f"Planning what fits: each order left out adds {price:,.0f} to a total here.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = study_plans.seconds_input("Seconds for each plan", 3)
        pressed = st.button("Sweep", type="primary", disabled=jobs.is_active("sweep"))
        st.caption(describe_work(variations, seconds))
    if pressed:
        session.notes()[SWEPT] = scenario.fingerprint
        start = None if session.plan_is_out_of_date() else session.plan()
        options: dict[str, object] = {
            "time_limit": seconds,
            "start": start,
            "scheduler": operators_scheduler(),
        }
        options["method"] = method = method_for(scenario)
        task = Task(sweep, (scenario, variations), options, (method,))
        jobs.start("sweep", task, "Sweeping", is_study=True)


def describe_work(variations: list[Variation], seconds: float) -> str:
    plans, cores = math.prod(len(v.values) for v in variations), available_cores()
    if operators_scheduler():
        return f"{count_of(plans, 'plan')}, on the cluster."
    longest = math.ceil(plans / cores) * seconds
    return f"{count_of(plans, 'plan')} on {count_of(cores, 'core')}: about {longest:,} s."


def draw_progress(job: Job) -> None:
    if job.latest:
        done, total = job.latest
        st.progress(done / total, f"{done:,} of {total:,} planned")


def show_sweep(result: Sweep) -> None:
    planned = [(row.plan.cost.total, row) for row in result.rows if row.plan]
    if planned:
        cost, cheapest = min(planned, key=lambda pair: pair[0])
        where = literal("; ".join(result.describe(cheapest)))
        st.markdown(f"**The cheapest plan costs {format_cost(cost)}.** {where}.")
        st.plotly_chart(sweep_figure(result))
    show_warnings(result.warnings())
    titles = {v.name: title for v, title in zip(result.variations, result.titles, strict=True)}
    table = pd.DataFrame(result.records())
    table = table.rename(columns=lambda key: titles.get(key, key.replace("_", " ").capitalize()))
    costs = dict.fromkeys(COSTS + COSTS_OF_RULES, st.column_config.NumberColumn(format="%,.2f"))
    minutes = {"Minutes late": st.column_config.NumberColumn(format="%,.1f")}
    st.dataframe(table, hide_index=True, placeholder="", column_config=costs | minutes)
    name = file_name(f"{session.scenario().name} sweep", ".csv")
    st.download_button(
        "Download CSV", result.to_csv(), name, "text/csv", icon=":material/download:"
    )


st.title("Sweep")
st.caption("Plan today's scenario for a range of values, and see what each would cost.")
with errors_shown():
    sweep_form(session.scenario())
if latest := jobs.watch("sweep", draw_progress):
    if session.notes()[SWEPT] != session.scenario().fingerprint:
        st.warning("The scenario has changed since this sweep. Sweep again to bring it up to date.")
    show_sweep(latest)
