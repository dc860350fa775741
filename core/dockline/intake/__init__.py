"""From a planner's files to a Scenario."""

import csv
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dockline.errors import InputError, Problem
from dockline.model import Depot, Point, Retailer, Scenario, VehicleType
from dockline.travel.matrix import Matrix


@dataclass(frozen=True)
class Reading:
    scenario: Scenario
    warnings: tuple[Problem, ...] = ()
    assumptions: tuple[Problem, ...] = ()


def parse_time(text: str) -> float:
    """Minutes from `510` or `08:30`."""
    if clock := re.fullmatch(r"(\d+):([0-5]\d)", text.strip()):
        return 60.0 * int(clock[1]) + int(clock[2])
    try:
        return float(text)
    except ValueError:
        raise InputError(f'"{text}" is not a time. Write minutes, or 08:30.') from None


def read(source: str | Path) -> Reading:
    folder = Path(source)
    settings = tomllib.loads((folder / "scenario.toml").read_text("utf-8"))
    settings.pop("format", None)
    depot, rows = settings.pop("depot"), _rows(folder / "retailers.csv")
    times = [settings.get("production_start"), *(row.get("window_end") for row in rows)]
    settings["production_start"] = parse_time(str(settings.get("production_start", 0)))
    ids = [depot.get("id", "depot"), *(row["id"] for row in rows)]
    scenario = Scenario(
        geographic="lat" in depot,
        clock_times=any(":" in str(time) for time in times),
        depot=Depot(id=ids[0], position=_position(depot)),
        retailers=tuple(_retailer(row) for row in rows),
        fleet=tuple(_vehicle(row) for row in _rows(folder / "fleet.csv")),
        distances=_matrix(folder / "matrix.csv", ids),
        durations=_matrix(folder / "durations.csv", ids),
        **settings,
    )
    return Reading(scenario)


def read_scenario(source: str | Path) -> Scenario:
    return read(source).scenario


def _rows(path: Path) -> list[dict[str, Any]]:
    with path.open(newline="", encoding="utf-8") as file:
        return [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(file)]


def _position(row: dict[str, Any]) -> Point | None:
    x, y = ("lon", "lat") if "lat" in row else ("x", "y")
    return Point(float(row.pop(x)), float(row.pop(y))) if x in row else None


def _retailer(row: dict[str, Any]) -> Retailer:
    labels = {"id": row.pop("id"), "name": row.pop("name", ""), "position": _position(row)}
    return Retailer(**labels, **{key: parse_time(cell) for key, cell in row.items()})


def _vehicle(row: dict[str, Any]) -> VehicleType:
    name, count = row.pop("type"), int(row.pop("count")) if "count" in row else None
    return VehicleType(name=name, count=count, **{key: float(cell) for key, cell in row.items()})


def _matrix(path: Path, ids: list[str]) -> Matrix | None:
    if not path.exists():
        return None
    rows = {row["from"]: row for row in _rows(path)}
    return Matrix([[float(rows[origin][destination]) for destination in ids] for origin in ids])
