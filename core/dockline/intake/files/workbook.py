"""Sheets of an xlsx, xls or ods workbook.

calamine lays a sheet out as a full rectangle and aborts its process if that does not fit, so one
stray cell far away could end the dashboard. It therefore runs apart, with bounded memory.
"""

import os
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from dockline.errors import InputError, Problem
from dockline.intake.files.file import File
from dockline.intake.limits import MAX_RETAILERS, MAX_ROWS

_SCRIPT = Path(__file__).with_name("sheet_process.py")
_TABLE_MEMORY = 250 * 2**20
_MATRIX_MEMORY_PER_BYTE = 8
_SECONDS = 300


def sheet_names(file: File) -> list[str]:
    """The names of the sheets that are not hidden."""
    return list(_ask(file, None, large=False))


def sheet_rows(file: File, sheet: str, *, large: bool) -> list[tuple[int, list[Any]]]:
    """Each row that has cells, with its number. A `large` sheet, a matrix, gets more memory."""
    return list(_ask(file, sheet, large))


def _ask(file: File, sheet: str | None, large: bool) -> Any:
    memory = _TABLE_MEMORY + 2 * file.size + large * _MATRIX_MEMORY_PER_BYTE * file.unpacked_size
    command = [sys.executable, "-P", str(_SCRIPT), str(memory), str(MAX_ROWS + 1)]
    request = pickle.dumps(sheet) + file.data
    quiet = os.environ | {"RUST_BACKTRACE": "0"}
    try:
        done = subprocess.run(
            command, input=request, env=quiet, capture_output=True, timeout=_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise _too_large(file) from None
    if done.returncode == 0:
        return pickle.loads(done.stdout)
    if re.search(rb"MemoryError|memory allocation|limit exceeded", done.stderr):
        raise _too_large(file)
    if b"PasswordError" in done.stderr:
        message = "This workbook is locked with a password. Save a copy without one."
    else:
        message = "This is not a workbook, or it is damaged. Save it again as xlsx or CSV."
    raise InputError(Problem(message, file.name))


def _too_large(file: File) -> InputError:
    message = (
        f"A sheet is too large: the limits are {MAX_RETAILERS:,} retailers and 20 MB a table. "
        "If it looks small, it has a stray cell far away: copy the table to a new workbook."
    )
    return InputError(Problem(message, file.name))
