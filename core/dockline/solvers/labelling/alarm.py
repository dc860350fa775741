"""A flag that tells a long kernel to give up, since compiled code cannot look at the clock."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from dockline.solvers.run import Run

Alarm = NDArray[np.bool_]  # one element; a kernel that finds it set returns with unfinished work

_LOOK_SECONDS = 0.05


def silent_alarm() -> Alarm:
    return np.zeros(1, dtype=np.bool_)


@contextmanager
def alarm_for(run: Run) -> Iterator[Alarm]:
    """An alarm that is set once the run is over. Meanwhile it reports that time passes."""
    alarm, done = silent_alarm(), threading.Event()
    alarm[0] = run.over

    def watch() -> None:
        try:
            while not run.over and not done.wait(_LOOK_SECONDS):
                run.report()
        finally:
            alarm[0] = True

    watcher = threading.Thread(target=watch, name="dockline-alarm", daemon=True)
    watcher.start()
    try:
        yield alarm
    finally:
        done.set()
        watcher.join()
