"""A plan or a comparison as a file. A format's libraries are loaded only when it is asked for."""

from __future__ import annotations

import importlib
import re
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from dockline.errors import InputError
from dockline.model import Plan

if TYPE_CHECKING:
    from dockline.studies.compare import Comparison


class Format(NamedTuple):
    label: str
    summary: str
    media_type: str
    module: str  # in reports.formats, with `write_plan` and perhaps `write_comparison`


FORMATS = {
    ".pdf": Format(
        "PDF",
        "The summary, the workstation's sequence and a sheet for each driver.",
        "application/pdf",
        "pdf",
    ),
    ".xlsx": Format(
        "Excel",
        "Costs, routes, stops and production, with real numbers and times.",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "workbook",
    ),
    ".html": Format(
        "HTML", "Live charts and map in one file that works offline.", "text/html", "web"
    ),
    ".csv": Format("CSV", "A row for each stop.", "text/csv", "csv_file"),
    ".geojson": Format("GeoJSON", "Routes and stops for a GIS.", "application/geo+json", "geojson"),
    ".json": Format("JSON", "The whole plan, to open again.", "application/json", "json_file"),
}
COMPARISON_FORMATS = {ext: FORMATS[ext] for ext in (".pdf", ".xlsx", ".html", ".csv")}


def export(plan: Plan, extension: str) -> bytes:
    """The plan as a file of one of the `FORMATS`."""
    content: bytes = _writer(extension, FORMATS).write_plan(plan)
    return content


def export_comparison(comparison: Comparison, extension: str) -> bytes:
    """Plans side by side, as a file of one of the `COMPARISON_FORMATS`."""
    content: bytes = _writer(extension, COMPARISON_FORMATS).write_comparison(comparison)
    return content


def file_name(title: str, extension: str) -> str:
    """A name for a download that keeps the title's words, in any script, and nothing else."""
    stem = "-".join(re.findall(r"\w+", title))[:60].strip("-") or "plan"
    if re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE):  # Windows' devices
        stem += "-plan"
    return stem + extension


def _writer(extension: str, formats: dict[str, Format]) -> ModuleType:
    if (known := formats.get(extension.lower())) is None:
        raise InputError(f'Dockline cannot write "{extension}". Use one of: {" ".join(formats)}.')
    return importlib.import_module(f"dockline.reports.formats.{known.module}")
