"""Where Dockline keeps what it can make again."""

import os
import tempfile
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """The user's cache folder, or a temporary one on a host that has none to write to."""
    folder = Path(os.environ.get("DOCKLINE_CACHE") or platformdirs.user_cache_dir("dockline"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="dockline-"))
        os.environ["DOCKLINE_CACHE"] = str(folder)  # for later calls, and for our own workers
    return folder
