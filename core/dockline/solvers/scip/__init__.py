"""The paper's arc model, corrected and tightened, solved directly by SCIP. See docs/model.md."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from pyscipopt import SCIP_PARAMSETTING

from dockline.errors import InputError
from dockline.model import Batch, Scenario
from dockline.model.feasibility import fleet_shortfall, oversized_orders
from dockline.solvers import search
from dockline.solvers.run import Outcome, Run
from dockline.solvers.scip.constraints import CONSTRAINTS
from dockline.solvers.scip.driver import Driver
from dockline.solvers.scip.incumbent import Incumbent
from dockline.solvers.scip.links import LINKS, enforced
from dockline.solvers.scip.model import ArcModel
from dockline.solvers.scip.overloads import forbid_overloads
from dockline.solvers.scip.parameters import parameters_of
from dockline.solvers.scip.tightening import CUTS, TIGHTENING

FILE_FORMATS = ("lp", "mps")
MAX_RETAILERS = 20  # beyond this, even the first linear programme outlasts a usual time limit
MAX_LEGS = 10_000

_FAMILIES = (*CONSTRAINTS, *map(enforced, LINKS), *TIGHTENING)
_START_ROUNDS = 2000


def refusal(scenario: Scenario) -> str | None:
    """Why the arc model is too large for this scenario, if it is."""
    retailers = len(scenario.retailers)
    types = sum(vehicle.count != 0 for vehicle in scenario.fleet)
    remedy = "Use auto, or lagrangian for the strongest bound."
    if retailers > MAX_RETAILERS:
        return (
            f"The paper's model takes at most {MAX_RETAILERS} retailers, and this scenario has "
            f"{retailers:,}. {remedy}"
        )
    if types > (most := MAX_LEGS // max(1, retailers * (retailers + 1))):
        return (
            f"With {retailers} retailers the paper's model takes at most {most} vehicle types, "
            f"and this scenario has {types}. {remedy}"
        )
    return None


def solve(scenario: Scenario, run: Run) -> Outcome:
    arrays, best = scenario.arrays, Incumbent(scenario, run)
    opening = run if run.iterations else replace(run.share(0.25), iterations=_START_ROUNDS)
    best.offer(search.solve(scenario, opening).batches)
    model = ArcModel(parameters_of(arrays, ceiling=best.cost))
    if not model.add(_FAMILIES, lambda: run.over):
        return best.outcome
    model.add(CUTS, lambda: run.over, as_cuts=True)
    if best.batches:
        _begin_with(model, best.batches)
    driver = Driver(model, run)
    collect = partial(_collect, driver, best)
    while True:
        ended = driver.optimise(run.seconds_left, collect)
        collect()
        if not (ended and driver.found and forbid_overloads(model, arrays, driver.found[-1])):
            return best.outcome


def model_file(scenario: Scenario, file_format: str) -> bytes:
    """The model as an `lp` or `mps` file, for any solver. Its optimum is the scenario's."""
    if file_format not in FILE_FORMATS:
        raise InputError(f'There is no model format "{file_format}". Choose lp or mps.')
    oversized = [message for _, message in oversized_orders(scenario)]
    if reasons := [*filter(None, [refusal(scenario), fleet_shortfall(scenario)]), *oversized]:
        raise InputError(*reasons)
    model = ArcModel(parameters_of(scenario.arrays))
    model.add(_FAMILIES)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model.{file_format}")
        model.scip.writeProblem(str(path), verbose=False)
        return path.read_bytes()


def _begin_with(model: ArcModel, batches: tuple[Batch, ...]) -> None:
    """SCIP's heuristics seldom beat the search, so keep only the one that reads its plan."""
    model.start_from(batches)
    model.scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.scip.resetParam("heuristics/completesol/freq")
    model.scip.setParam("heuristics/completesol/maxunknownrate", 1.0)


def _collect(driver: Driver, best: Incumbent) -> None:
    if driver.found:
        best.offer(driver.found[-1])
    best.raise_bound(driver.bound)
