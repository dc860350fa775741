"""The server's answers on disk, so that a repeated or interrupted fetch asks only what is new.

The cache only saves time: an entry that cannot be read is fetched again, and one that cannot be
written is done without.
"""

import hashlib
import time
import uuid
from contextlib import suppress
from pathlib import Path

import numpy as np

from dockline.folders import cache_folder
from dockline.model.arrays import Floats

FORMAT = 1  # part of the folder's name, so that no release reads another's entries
KEEP_SECONDS = 7 * 24 * 3600  # roads change, and servers are given new maps


def recall(url: str) -> Floats | None:
    """What was kept for this request, unless it is old or damaged."""
    path = _path(url)
    with suppress(OSError, ValueError, EOFError):
        if not _expired(path):
            values: Floats = np.load(path, allow_pickle=False)
            return values
    return None


def keep(url: str, values: Floats) -> None:
    path = _path(url)
    draft = path.with_suffix(f".{uuid.uuid4().hex}.npy")  # others may be reading the entry
    with suppress(OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        np.save(draft, values)
        draft.replace(path)


def drop_expired() -> None:
    for path in _folder().glob("*.npy"):
        with suppress(OSError):
            if _expired(path):
                path.unlink()


def _expired(path: Path) -> bool:
    return time.time() - path.stat().st_mtime > KEEP_SECONDS


def _path(url: str) -> Path:
    return _folder() / f"{hashlib.sha256(url.encode()).hexdigest()}.npy"


def _folder() -> Path:
    return cache_folder() / f"roads-{FORMAT}"
