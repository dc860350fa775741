"""The first screen: plan the loaded scenario, and see the result."""

import streamlit as st

from dockline.model import Plan, Scenario
from dockline.model.text import count_of, format_number, format_time
from dockline.reports.charts.progress import progress_figure
from pages.parts import jobs, keeping, session, solving
from pages.parts.intake import caveats
from pages.parts.plan.maps import show_stops
from pages.parts.plan.view import show_plan
from pages.parts.plan.what_fits import note_what_fits, offer_what_fits
from pages.parts.sheet import offer_sheet
from pages.parts.text import fleet_size, literal


def describe(scenario: Scenario) -> str:
    work = sum(map(scenario.processing_time, scenario.retailers))
    start = format_time(scenario.production_start, scenario.clock_times)
    floor = f" on {scenario.workstations} workstations" if scenario.workstations > 1 else ""
    return (
        f"{count_of(len(scenario.retailers), 'retailer')} · "
        f"{fleet_size(scenario)} · "
        f"{format_number(work, 1)} minutes of production{floor}, "
        f"from {start if scenario.clock_times else f'minute {start}'}"
    )


def show_before_planning(scenario: Scenario) -> None:
    st.markdown(
        "Press **Plan** to get the workstation's sequence and every vehicle's route, chosen "
        "together for the lowest cost."
    )
    st.page_link(
        "pages/scenario.py",
        label="Upload your own retailers and fleet, or edit these",
        icon=":material/upload_file:",
    )
    show_stops(scenario, "stops")


def show_result(plan: Plan) -> None:
    if session.plan_is_out_of_date():
        st.warning(
            "This plan is out of date: the scenario has changed since it was made. It is shown "
            "with the inputs that it was made for. Press **Plan** to plan the whole day anew, or "
            "go to **Mid-shift** to keep what has begun and move few stops.",
            icon=":material/history:",
        )
    elif plan.now is not None:
        st.caption(
            f"Planned mid-shift, at {format_time(plan.now, plan.scenario.clock_times)}. What had "
            "begun by then stands if you plan again with the Automatic or Search method."
        )
    offer_sheet()
    show_plan(plan)
    job = jobs.find(solving.JOB)
    if job and job.result and job.result.production is plan.production:  # perhaps renumbered
        seconds = format_number(plan.seconds, 1)
        with st.expander(f"How the cost fell, in {seconds} seconds"):
            st.plotly_chart(progress_figure(job.updates), config={"displayModeBar": False})


scenario, plan = session.scenario(), session.plan()
st.title(literal(scenario.name or "Today's plan"), anchor=False)
st.caption(describe(scenario))
with st.container(horizontal=True, vertical_alignment="bottom"):
    solving.plan_controls()
    st.space("stretch")
    keeping.open_menu()
    keeping.save_menu(plan)
    keeping.export_menu(plan)

if (last := jobs.find(solving.JOB)) and last.error and last.task.args[0] is not scenario:
    jobs.forget(solving.JOB)  # its message was about inputs that have changed since
planning = jobs.is_active(solving.JOB)
with st.container():
    jobs.watch(solving.JOB, solving.draw_progress)
    offer_what_fits(scenario)
    note_what_fits(scenario)
    caveats.show_beside_plan(scenario)
if not planning:
    if plan is None:
        show_before_planning(scenario)
    else:
        show_result(plan)
