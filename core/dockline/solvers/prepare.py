"""Loading the kernels, or compiling them the first time.

`python -m dockline.solvers.prepare [PACKAGE ...]` does it ahead of time, for all by default.
"""

import importlib
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from filelock import FileLock

from dockline.solvers import available_cores
from dockline.solvers.compiled import kernel_folder
from dockline.solvers.methods import METHODS

_loaded: set[str] = set()


def prepare(packages: Sequence[str], on_compile: Callable[[], None] = lambda: None) -> None:
    """Make these packages of `dockline.solvers` ready to run. Two cores share the compiling."""
    missing = [package for package in packages if not _marker(package).exists()]
    helper = None
    if missing:
        on_compile()
    if len(missing) > 1 and available_cores() > 1:
        command = [sys.executable, "-P", "-m", "dockline.solvers.prepare", *missing[1:]]
        helper = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    for package in packages:
        _load(package)
    if helper:
        helper.wait()


def _load(package: str) -> None:
    """Of several processes that find a package missing, one compiles it while the others wait."""
    if package in _loaded:
        return
    warm_up = importlib.import_module(f"dockline.solvers.{package}").warm_up
    marker = _marker(package)
    if marker.exists():
        warm_up()
    else:
        marker.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(marker.with_suffix(".lock")):
            warm_up()
            marker.touch()
    _loaded.add(package)


def _marker(package: str) -> Path:
    return kernel_folder(package) / "compiled"


if __name__ == "__main__":
    for name in sys.argv[1:]:
        _load(name)
    if not sys.argv[1:]:
        prepare(METHODS["auto"].kernels)
