"""Solving a sweep's combinations on a Dask cluster, which only the operator can name."""

import os
import pickle
import threading
import time
from collections.abc import Iterator
from typing import Any

from dockline.errors import InputError
from dockline.studies.sweep.grid import STOPPED, Grid
from dockline.studies.sweep.results import Choice, Row

CONNECT_SECONDS = 10.0
IDLE_SECONDS = 60.0  # how long a cluster may be without workers, as when one is restarting
_POLL_SECONDS = 0.1
_LOST = "The cluster has no workers, or its scheduler was lost. Check it, and sweep again."


def operators_scheduler() -> str | None:
    """The cluster for the dashboard's sweeps. No page or uploaded file can set it."""
    return os.environ.get("DOCKLINE_SCHEDULER") or None


def solve_on_cluster(grid: Grid, address: str, stop: threading.Event) -> Iterator[Row]:
    """A row for every combination, as each ends. Dask gives a lost worker's tasks to the others."""
    with _connect(address) as client:
        # As a task, and not as scattered data, the grid is sent once and outlives any worker.
        shared = client.submit(pickle.loads, pickle.dumps(grid), pure=False)
        waiting = {c: client.submit(Grid.solve, shared, c, pure=False) for c in grid.choices()}
        had_workers = time.monotonic()
        while waiting and not stop.wait(_POLL_SECONDS) and client.status == "running":
            yield from _finished(waiting)
            if _has_workers(client):
                had_workers = time.monotonic()
            elif time.monotonic() - had_workers > IDLE_SECONDS:
                break
        yield from _finished(waiting)
        for choice in waiting:
            yield Row(choice, note=STOPPED if stop.is_set() else _LOST, tried=False)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A cluster needs Dask, which is not installed. Run: pip install "dockline[dask]"'
        ) from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f'No Dask scheduler answers at "{address}" ({error}). Check the address, which looks '
            "like tcp://127.0.0.1:8786, or leave it out to use this machine's cores."
        ) from None


def _has_workers(client: Any) -> bool:
    try:
        return client.status == "running" and bool(client.nthreads())
    except OSError:
        return False


def _finished(waiting: dict[Choice, Any]) -> Iterator[Row]:
    for choice in [choice for choice, future in waiting.items() if future.done()]:
        yield _row(choice, waiting.pop(choice))


def _row(choice: Choice, future: Any) -> Row:
    try:
        row: Row = future.result()
    except Exception as error:  # whatever went wrong on another machine, the other rows stand
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        failed = (
            f"The cluster could not solve this ({cause}). "
            "Check that every worker has this version of Dockline, and enough memory."
        )
        return Row(choice, note=_LOST if future.cancelled() else failed, tried=False)
    return row
