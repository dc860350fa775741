"""The problem and its answers: Scenario and Plan, and how a plan is timed, costed and checked."""

from dockline.model.arrays import Arrays
from dockline.model.batch import Batch
from dockline.model.evaluate import evaluate
from dockline.model.plan import Order, Plan
from dockline.model.records import Depot, Point, Retailer, VehicleType
from dockline.model.route import Cost, Route, Stop
from dockline.model.rules import Rule
from dockline.model.scenario import Scenario

__all__ = [
    "Arrays",
    "Batch",
    "Cost",
    "Depot",
    "Order",
    "Plan",
    "Point",
    "Retailer",
    "Route",
    "Rule",
    "Scenario",
    "Stop",
    "VehicleType",
    "evaluate",
]
