"""The edits that led to today's plan, kept on the desk so that they can be undone."""

from dockline.model import Plan
from dockline.model.history import History
from dockline.workspace.desk import Desk
from pages.parts import sheet

_HISTORY = "edit history"


def history_of(desk: Desk, plan: Plan) -> History:
    """A plan that came from another page begins a new history."""
    history: History | None = desk.notes.get(_HISTORY)
    return history if history and history.plan is plan else History((plan,))


def set_history(desk: Desk, history: History) -> None:
    sheet.set_changed_plan(desk, history.plan, since=sheet.last_told(desk))
    desk.notes[_HISTORY] = history


def is_adjusted(desk: Desk, plan: Plan) -> bool:
    """Edited by hand, or planned again around a planner's pins."""
    return plan.method == "manual" or history_of(desk, plan).edits > 0
