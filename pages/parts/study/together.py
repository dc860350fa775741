"""What planning together saves on today's scenario, over routing first and producing first."""

import streamlit as st

from dockline.model import Scenario
from dockline.model.text import format_cost
from dockline.studies.compare import Comparison
from dockline.studies.two_stage import PRODUCING_FIRST, ROUTING_FIRST, value_of_planning_together
from dockline.workspace.jobs import Job
from dockline.workspace.process import Task
from pages.parts import jobs, session
from pages.parts.study import plans
from pages.parts.study.comparison import show_measures

_WAYS = """
Dockline decides production and routes **together**. Many depots decide one, then the other:

- **Routing first** plans the best routes as if every order were ready at the start, then makes
  the batches in the best order for those routes.
- **Producing first** makes the orders by their due times, then plans the best routes for the
  times at which they are ready.

All three get the same search and the same time.
"""


def planning_together(scenario: Scenario) -> None:
    st.markdown(_WAYS)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = plans.seconds_input("Seconds for each way", 5)
        if st.button("Plan all three ways", type="primary", disabled=jobs.is_active("together")):
            limit = {"time_limit": seconds}
            task = Task(value_of_planning_together, (scenario,), limit, methods=("search",))
            jobs.start("together", task, "Planning three ways", is_study=True)
    if comparison := jobs.watch("together", _draw_progress):
        if comparison.plans[0].scenario.fingerprint != scenario.fingerprint:
            st.warning("The scenario has changed since. Plan all three ways again.")
        _show_savings(comparison)


def _draw_progress(job: Job) -> None:
    if job.updates:
        st.progress((len(job.updates) - 1) / 3, f"{len(job.updates)} of 3: {job.latest}")


def _show_savings(comparison: Comparison) -> None:
    staged = zip(st.columns(2), comparison.differences, comparison.plans[1:], strict=False)
    for column, way, plan in staged:
        if not way.certain:  # planning what fits, it serves other orders
            column.info(f"{way.name}: {way.verdict}")
            continue
        share = f" ({-way.saving / plan.cost.total:.1%})" if way.saving else ""
        column.metric(
            f"Saved over {way.name.lower()}", format_cost(-way.saving) + share, border=True
        )
    st.caption("Each is the best that the search found, so a small saving may be noise.")
    for name in {ROUTING_FIRST, PRODUCING_FIRST}.difference(comparison.names):
        st.info(f"{name} found no plan that keeps the hard rules.")
    if st.button("Compare the three side by side", icon=":material/compare:"):
        named = zip(comparison.names, comparison.plans, strict=True)
        plans.open_comparison([session.put_aside(session.desk(), *each) for each in named])
    show_measures(comparison)
