"""Numba kernels: one way to declare them, and a cache that notices every change of source."""

import hashlib
import inspect
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]


def kernel(function: F) -> F:
    """Compile a function that allocates nothing.

    With no allocation, Numba need not count references. Counting them, for each array of a named
    tuple at each call, would otherwise take most of a small kernel's time.
    """
    return _compile(function, _nrt=False)


def inline_kernel(function: F) -> F:
    """A small `kernel` from an inner loop, built into its callers."""
    return _compile(function, _nrt=False, forceinline=True)


def allocating_kernel(function: F) -> F:
    """Compile a function that makes or returns arrays."""
    return _compile(function)


def is_cached(package: str) -> bool:
    """Whether the kernels of a package of `dockline.solvers` have been compiled before."""
    return _marker(package).exists()


def mark_cached(package: str) -> None:
    _marker(package).parent.mkdir(parents=True, exist_ok=True)
    _marker(package).touch()


def _compile(function: F, **options: bool) -> F:
    options |= {"nogil": True, "no_cfunc_wrapper": True}
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_folder(Path(inspect.getfile(function)).parent))
    try:  # Numba reads that setting here, as it decorates
        return cast(F, numba.njit(cache=True, error_model="numpy", **options)(function))
    finally:
        numba.config.CACHE_DIR = usual


def _marker(package: str) -> Path:
    return _cache_folder(Path(__file__).parent / package) / "compiled"


@cache
def _cache_folder(source_folder: Path) -> Path:
    """Numba misses a change to a callee in another file, so key on all that a kernel may use."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    shared = [Path(__file__), _PACKAGE / "model" / "arrays.py"]
    for path in [*sorted(source_folder.glob("*.py")), *shared]:
        source = path.read_bytes()
        if path in shared or b"kernel" in source:
            digest.update(os.fsencode(path) + source)
    root = os.environ.get("DOCKLINE_CACHE") or platformdirs.user_cache_dir("dockline")
    return Path(root) / "kernels" / f"{source_folder.name}-{digest.hexdigest()[:16]}"
