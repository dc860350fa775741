"""The scenarios of a benchmark: generated, or from a folder with their best known costs."""

import csv
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from dockline import InputError, Scenario
from dockline.intake import read_scenario
from dockline.studies.generate import LOADS, day_scenario


class Case(NamedTuple):
    name: str
    scenario: Scenario
    known: float | None = None  # the cost of the best plan that anyone has found


def generated_cases(sizes: Sequence[int], days: int) -> list[Case]:
    """So many days of each size, at each load of the workstation."""
    scenarios = [
        day_scenario(size, load, day) for size in sizes for load in LOADS for day in range(days)
    ]
    return [Case(scenario.name, scenario) for scenario in scenarios]


def folder_cases(folder: Path, patterns: Sequence[str]) -> list[Case]:
    """The scenarios that known.csv lists, in its columns `scenario` and `cost`."""
    try:
        with (folder / "known.csv").open(encoding="utf-8", newline="") as file:
            known = {row["scenario"]: float(row["cost"]) for row in csv.DictReader(file)}
    except (OSError, KeyError, ValueError):
        raise InputError(f"{folder} needs a known.csv with a scenario and a cost a row.") from None
    names = [name for name in known if any(fnmatch(name, pattern) for pattern in patterns)]
    if not names:
        raise InputError(f"No scenario in {folder / 'known.csv'} matches {' '.join(patterns)}.")
    return [Case(name, read_scenario(folder / name), known[name]) for name in names]
