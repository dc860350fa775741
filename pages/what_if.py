"""Branch a scenario, and see what planning together saves."""

from dataclasses import replace

import streamlit as st

from dockline.errors import InputError
from dockline.model import Plan, Scenario
from dockline.model.text import count_of, format_cost, format_time
from dockline.model.what_fits import in_real_money, with_what_fits
from dockline.studies.branch import Branch, plan_branch
from dockline.studies.replanning import count_moves, usual_move_penalty
from dockline.workspace.process import Task
from pages.parts import jobs, session, sheet
from pages.parts.plan.what_fits import wants_what_fits
from pages.parts.session import TODAY
from pages.parts.study import answers, plans
from pages.parts.study.changes import CHANGES
from pages.parts.study.together import planning_together
from pages.parts.text import errors_shown, literal, show_error

LAST_BRANCH = "last branch"


def choose_parent() -> tuple[str, Scenario, Plan | None]:
    named = session.named_plans()
    name = st.selectbox("Branch from", [TODAY, *named], width=240) if named else TODAY
    if name != TODAY:
        return name, named[name].scenario, named[name]
    return name, session.scenario(), session.plan()


def choose_changes(scenario: Scenario) -> tuple[Scenario, str] | None:
    """The changed scenario and a name for it; None while there is no change, or a faulty one."""
    kinds = st.pills("What changes? Pick one or several.", list(CHANGES), selection_mode="multi")
    words, sound = [], True
    for kind in (kind for kind in CHANGES if kind in kinds):
        try:
            with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
                scenario, described = CHANGES[kind](scenario)
            words.append(described)
        except InputError as error:
            show_error(error)
            sound = False
    name = ", ".join(filter(None, words))
    return (scenario, name[0].upper() + name[1:]) if sound and name else None


def branch_form() -> None:
    changes, controls = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        parent_name, parent, start = choose_parent()
    with changes:
        changed, suggested = choose_changes(parent) or (None, "")
    with controls:
        wanted = st.text_input("Name of the branch", placeholder=suggested)
        penalty = answers.move_penalty_input(usual_move_penalty(start) if start else None)
        seconds = plans.seconds_input("Seconds to plan", 10)
        blocked = changed is None or jobs.is_active("branch")
        pressed = st.button("Plan the branch", type="primary", disabled=blocked)
    if start is None or start.scenario.fingerprint != parent.fingerprint:
        st.caption("Today's scenario has no up-to-date plan, so it will be planned first.")
    elif start.now is not None:
        st.caption(f"What had begun by {format_time(start.now, parent.clock_times)} stays.")
    what_fits = wants_what_fits("branch", changed)
    if changed and (pressed or what_fits):
        name = session.unused_name(session.desk(), wanted.strip() or suggested)
        changed = with_what_fits(changed) if what_fits else changed
        changed = replace(changed, name=f"{parent.name}: {name}" if parent.name else name)
        options = {"time_limit": seconds, "move_penalty": penalty}
        task = Task(plan_branch, (parent, changed, start), options, methods=("auto",))
        start_branch(task, parent_name, name, start)


def start_branch(task: Task, parent_name: str, name: str, start: Plan | None) -> None:
    desk = session.desk()
    fitted_name = session.unused_name(desk, f"Fitted in: {name}")

    def keep(branch: Branch) -> None:
        is_today = parent_name == TODAY and desk.scenario == branch.parent.scenario
        if is_today and desk.plan is start and branch.parent != start:  # it was planned first
            session.put_todays_aside(desk)
            desk.set_plan(branch.parent)
        fitted, afresh = branch.answers
        if fitted.batches != afresh.batches:
            desk.keep_plan(fitted_name, fitted)
        desk.keep_plan(name, afresh)

    session.notes()[LAST_BRANCH] = (parent_name, fitted_name, name, start)
    jobs.start("branch", task, f"Planning {name}", keep)


def show_branch(branch: Branch) -> None:
    parent_name, fitted_name, name, _ = session.notes()[LAST_BRANCH]
    st.subheader(f"{literal(name)}, against {literal(parent_name)}", anchor=False)
    answers.show_answers(branch.parent, branch.answers, take, "branch")
    if branch.better_parent:
        offer_better_parent(parent_name, branch.parent, branch.better_parent)
    st.markdown("**The effect of the change itself**, from the best plans with it and without")
    plans.show_verdict(branch.effect)
    if st.button("Compare side by side", icon=":material/compare:"):
        names = [parent_name, fitted_name, name]
        plans.open_comparison([name for name in names if name in plans.all_plans()])
    answers.show_what_changes(branch.parent, branch.answers, "branch")


def take(plan: Plan) -> None:
    jobs.forget("branch")
    plans.adopt(plan)


def offer_better_parent(name: str, parent: Plan, better: Plan) -> None:
    if plans.all_plans().get(name) != parent:
        return
    saving = format_cost(in_real_money(parent).cost.total - in_real_money(better).cost.total)
    moves = count_moves(parent, better)
    moved = f"by moving {count_of(moves, 'stop')}" if moves else "with every stop on its vehicle"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f":material/lightbulb: The search also found routes that save **{saving}** without "
            f"the change, {moved}.",
            width="stretch",
        )
        if st.button(f"Give them to {literal(name)}"):
            desk = session.desk()
            if name == TODAY:
                sheet.set_changed_plan(desk, better, since=sheet.last_told(desk))
            else:
                desk.keep_plan(name, better)
            session.announce(f"{name} has the cheaper routes.")
            st.rerun()


st.title("What if")
st.caption("Try a change on a copy. Today's scenario stays as it is until you take the branch.")
branching, together = st.tabs(["Branch the scenario", "What planning together saves"])
with branching, errors_shown():
    branch_form()
    *_, begun_from = session.notes().get(LAST_BRANCH, [None])
    if latest := jobs.watch("branch", answers.progress_after(begun_from)):
        show_branch(latest)
with together:
    planning_together(session.scenario())
