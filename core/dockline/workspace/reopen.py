"""Opening a plan's JSON file, which holds the plan's decisions but not its scenario."""

import json
from contextlib import suppress
from typing import NamedTuple

from dockline.model import Plan, Scenario
from dockline.model.plan_file import check_plan_size, plan_from_json
from dockline.workspace.database import DamagedError
from dockline.workspace.shelf import SAVED_PLANS, SAVED_SCENARIOS, scenario_of


class Reopened(NamedTuple):
    plan: Plan
    own_scenario: bool  # if not, it was checked and costed against the loaded one


def reopen_plan(content: bytes, file: str, loaded: Scenario) -> Reopened:
    """The plan with the scenario that it was made for, if that is loaded or saved."""
    check_plan_size(file, len(content))
    fingerprint = _made_for(content)
    scenario = loaded if loaded.fingerprint == fingerprint else _saved_scenario(fingerprint)
    return Reopened(plan_from_json(scenario or loaded, content, file), scenario is not None)


def _made_for(content: bytes) -> object:
    try:
        return json.loads(content)["scenario"]["fingerprint"]
    except (ValueError, TypeError, KeyError, RecursionError):
        return None  # reading the plan will say what is wrong with the file, if anything is


def _saved_scenario(fingerprint: object) -> Scenario | None:
    for shelf in (SAVED_SCENARIOS, SAVED_PLANS):
        for entry in shelf.entries():
            if entry.fingerprint == fingerprint:
                with suppress(DamagedError):
                    return scenario_of(shelf.load(entry.name))
    return None
