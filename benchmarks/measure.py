"""What the benchmarks share: the machine's description, Markdown tables and peak memory."""

import multiprocessing
import platform
import re
import resource
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

from dockline.solvers import available_cores

T = TypeVar("T")


def hardware(*packages: str) -> str:
    """The line to print beside any figure: the machine, and the versions of these packages too."""
    versions = ", ".join(f"{name} {version(name)}" for name in ("dockline", "numba", *packages))
    return (
        f"{_processor()}, {available_cores()} cores, {platform.system()} {platform.machine()}; "
        f"Python {platform.python_version()}, {versions}."
    )


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Padded so that it reads in a terminal too: names on the left, figures to the right."""
    lines = [[str(cell) for cell in row] for row in (header, *rows)]
    first, *rest = (max(3, *map(len, column)) for column in zip(*lines, strict=True))
    lines.insert(1, ["-" * first, *("-" * (width - 1) + ":" for width in rest)])
    padded = ([name.ljust(first), *map(str.rjust, cells, rest)] for name, *cells in lines)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in padded)


def peak_memory_mb() -> float:
    """The most that this process has held so far. Use it `in_fresh_process`."""
    # Linux's getrusage keeps the parent's peak across exec, so ask for this program's own.
    if kilobytes := _system_fact("self/status", r"VmHWM:\s*(\d+)"):
        return int(kilobytes) * 1024 / 1e6
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def in_fresh_process(function: Callable[..., T], *arguments: object) -> T:
    """Call a module-level function in a new interpreter, where nothing is loaded or warm."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _processor() -> str:
    return _system_fact("cpuinfo", r"model name\s*: (.+)") or platform.processor() or "Unknown CPU"


def _system_fact(file: str, pattern: str) -> str | None:
    path = Path("/proc", file)
    found = re.search(pattern, path.read_text()) if path.exists() else None
    return found[1] if found else None
