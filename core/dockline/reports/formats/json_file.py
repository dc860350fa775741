"""The plan file, which Dockline opens again."""

from dockline.model import Plan
from dockline.model.plan_file import plan_to_json


def write_plan(plan: Plan) -> bytes:
    return plan_to_json(plan).encode()
