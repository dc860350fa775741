"""Solomon and VRPLIB benchmark instances, turned into the tables of a scenario."""

import math
import re
import warnings
from typing import Any

import numpy as np

from dockline.errors import InputError, Problem
from dockline.intake.content.settings import Settings, flat_cells
from dockline.intake.draft import Draft
from dockline.intake.files.encoding import find_encoding
from dockline.intake.files.file import File
from dockline.intake.files.source import Opened
from dockline.intake.limits import MAX_RETAILERS, MAX_TABLE_BYTES, check_size, too_many_rows
from dockline.intake.notes import Notes, listed, quoted
from dockline.intake.tables.corrections import Corrections
from dockline.intake.tables.matrix_reader import read_matrix
from dockline.intake.tables.table import to_table

LATE_PENALTY = 1000  # stands in for a window that may not be missed

_SOLOMON = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\s", re.MULTILINE)
_VRPLIB = re.compile(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION[\s:]*$", re.MULTILINE)
_RETAILER_DATA = {
    "node_coord": ("x", "y"),
    "demand": ("demand",),
    "service_time": ("service_time",),
    "time_window": ("window_start", "window_end"),
}
_FLEET_DATA = {
    "capacity": "capacity",
    "vehicles_fixed_cost": "fixed_cost",
    "vehicles_unit_distance_cost": "cost_per_distance",
}
_OTHER_DATA = {"name", "comment", "type", "dimension", "depot", "vehicles", "display_data_type"}


def is_instance(file: File) -> bool:
    head = file.load(4000).replace(b"\0", b"").decode("latin-1").replace("\r", "\n")
    return bool(_SOLOMON.search(head) or _VRPLIB.search(head))


def read_instance(file: File) -> Draft:
    check_size(file.name, file.size, MAX_TABLE_BYTES, "a table")
    text = file.data.decode(find_encoding(file.data, file.name, None).name).strip("\ufeff\x1a")
    text = re.sub(r"\r\n?", "\n", text)
    dimension = re.search(r"DIMENSION\s*:\s*([0-9]{1,99})", text[:4000])
    if dimension and int(dimension[1]) > MAX_RETAILERS + 1:
        raise too_many_rows(file.name)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # NumPy only warns of a section with no rows
            return _to_draft(_parse(text, file.name), file.name)
    except (ValueError, RuntimeError, LookupError, TypeError, ArithmeticError, Warning) as error:
        message = (
            f"This is not a complete Solomon or VRPLIB instance ({quoted(str(error))}). It needs a "
            "capacity, a demand for each node, and coordinates or edge weights."
        )
        raise InputError(Problem(message, file.name)) from None


def _parse(text: str, file: str) -> dict[str, Any]:
    from vrplib.parse import parse_solomon, parse_vrplib  # only these files need it

    if not _SOLOMON.search(text[:4000]):
        _check_order(text, file)
        instance: dict[str, Any] = parse_vrplib(text, compute_edge_weights=False)
        # Plain Euclidean distances come from the positions; any other kind needs a matrix.
        if instance.get("edge_weight_type", "EUC_2D") != "EUC_2D":
            return dict(parse_vrplib(text))
        return instance
    lines = text.splitlines()
    if len(lines) > 3 * MAX_RETAILERS:
        raise too_many_rows(file)
    first = next((n for n, line in enumerate(lines, 1) if "XCOORD" in line), len(lines))
    for number, line in enumerate(lines[first:], first + 1):
        # vrplib would read any other value as -1, and say nothing.
        if line.strip() and not re.fullmatch(r"(\s*-?[0-9]{1,12}\b){7}\s*", line):
            message = f"{quoted(line.strip())} is not a row of seven whole numbers. Correct it."
            raise InputError(Problem(message, file, number))
    return dict(parse_solomon(text, compute_edge_weights=False))


def _check_order(text: str, file: str) -> None:
    """vrplib drops the number that starts each row, so the rows must be in its order."""
    expected = None
    for number, line in enumerate(text.splitlines(), 1):
        first = "".join(line.split()[:1])
        if "_SECTION" in line:
            expected = None if first.startswith(("DEPOT", "EDGE_WEIGHT")) else {"0", "1"}
        elif expected and first.isdecimal():
            if first not in expected:
                message = f"{quoted(first)} is out of order. List a section's rows as 1, 2, 3."
                raise InputError(Problem(message, file, number))
            expected = {str(int(first) + 1)}
            if int(first) > MAX_RETAILERS + 1:
                raise too_many_rows(file)


def _to_draft(instance: dict[str, Any], file: str) -> Draft:
    size = len(instance["demand"])
    if instance.get("dimension", size) != size:
        raise ValueError(f"DIMENSION is {instance['dimension']}, with {size} demands")
    depots = np.atleast_1d(instance.get("depot", 0)).tolist()
    if len(depots) != 1:
        message = f"There are {len(depots)} depots, and Dockline plans for one. Keep one."
        raise InputError(Problem(message, file))
    ids = [str(node) for node in range(size)]
    columns: dict[str, Any] = {"id": ids}
    for key in filter(instance.__contains__, _RETAILER_DATA):
        names = _RETAILER_DATA[key]
        data = np.reshape(instance[key], (size, len(names))) if np.ndim(instance[key]) else None
        columns |= {
            n: [instance[key]] * size if data is None else data[:, i] for i, n in enumerate(names)
        }
    settings: dict[str, Any] = {
        "name": str(instance.get("name", "")),
        "depot": {"id": ids[depots[0]]},
    }
    if "time_window" in instance:
        start = columns["window_start"][depots[0]]
        settings |= {
            "early_penalty": math.inf,
            "late_penalty": LATE_PENALTY,
            "production_start": start,
        }
    matrix = None
    if "edge_weight" in instance:
        rows = (
            [name, *row] for name, row in zip(ids, instance["edge_weight"].tolist(), strict=True)
        )
        lines = enumerate([["from", *ids], *rows])
        matrix = read_matrix(Opened(f"{file} [edge weights]", lines), "matrix", Corrections())
    return Draft(
        retailers=to_table(_opened(f"{file} [nodes]", columns), "retailers", Corrections()),
        fleet=to_table(_opened(f"{file} [vehicles]", _fleet(instance)), "fleet", Corrections()),
        settings=Settings(flat_cells(settings), file),
        matrix=matrix,
        notes=_conventions(instance, file),
    )


def _fleet(instance: dict[str, Any]) -> dict[str, Any]:
    """One type for all the vehicles, or for each kind if they are listed one by one."""
    given = {name: instance[key] for key, name in _FLEET_DATA.items() if key in instance}
    vehicles = np.column_stack(np.broadcast_arrays(instance["capacity"], *given.values()))[:, 1:]
    kinds, counts = np.unique(vehicles, axis=0, return_counts=True)
    return {
        "type": ["vehicle"] if len(kinds) == 1 else [f"type {n + 1}" for n in range(len(kinds))],
        **dict(zip(given, kinds.T, strict=True)),
        "count": counts if len(vehicles) > 1 else [instance.get("vehicles")],
    }


def _opened(name: str, columns: dict[str, Any]) -> Opened:
    return Opened(name, enumerate([list(columns), *zip(*columns.values(), strict=True)]))


def _conventions(instance: dict[str, Any], file: str) -> Notes:
    said = ["Nodes are numbered from 0, as in published solutions."]
    if "edge_weight" not in instance:
        said.append("Distances are not rounded, although published costs often are.")
    if "time_window" in instance:
        said.append(f"No stop is served early, and a minute late costs {LATE_PENALTY}.")
    notes = Notes(assumptions=[Problem(message, file) for message in said])
    known = {*_RETAILER_DATA, *_FLEET_DATA, *_OTHER_DATA}
    if unused := [k.upper() for k in instance if k not in known and "edge_weight" not in k]:
        notes.warnings.append(Problem(f"These parts were not used: {listed(unused)}.", file))
    return notes
