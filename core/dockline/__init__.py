"""Dockline plans a production sequence and delivery routes together.

    plan = dockline.solve(dockline.read_scenario("tuesday/"), time_limit=10)

The names exported here are the public library. Everything in the submodules is internal.
"""

from dockline.errors import DocklineError, InputError, NoPlanError
from dockline.intake import read_scenario
from dockline.model import Plan, Scenario
from dockline.solvers import solve

__all__ = [
    "DocklineError",
    "InputError",
    "NoPlanError",
    "Plan",
    "Scenario",
    "read_scenario",
    "solve",
]
