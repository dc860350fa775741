"""Where Dockline finds its dashboard and keeps its cache, and how it writes a file."""

import atexit
import os
import shutil
import tempfile
import uuid
from contextlib import suppress
from pathlib import Path

import platformdirs

_STAND_IN = "DOCKLINE_STAND_IN_CACHE"  # how a server tells its own workers; not a setting
_ROOM_BYTES = 30 * 2**20  # enough for every kernel


def dashboard_folder() -> Path:
    """Of app.py and the samples: inside the package in a wheel, and beside core/ in a checkout."""
    package = Path(__file__).resolve().parent
    packed = package / "dashboard"
    return packed if (packed / "app.py").exists() else package.parents[1]


def cache_folder() -> Path:
    """It may be missing, full or read-only: whoever uses it must be able to do without."""
    chosen = os.environ.get("DOCKLINE_CACHE")
    return Path(chosen or platformdirs.user_cache_dir("dockline")).expanduser()


def cache_folders() -> list[Path]:
    """The cache, and the folder that stands in for it while it takes nothing new."""
    stand_in = os.environ.get(_STAND_IN)
    return [cache_folder(), Path(stand_in)] if stand_in else [cache_folder()]


def has_room(folder: Path) -> bool:
    """Whether files can be written there. It is made if it is missing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return shutil.disk_usage(folder).free >= _ROOM_BYTES
    except OSError:
        return False


def lend_stand_in() -> None:
    """If the cache takes nothing, let this process's children share a folder until it ends."""
    if _STAND_IN not in os.environ and not has_room(cache_folder() / "kernels"):
        with suppress(OSError):
            os.environ[_STAND_IN] = tempfile.mkdtemp(prefix="dockline-")
            atexit.register(remove_stand_in)


def remove_stand_in() -> None:
    if stand_in := os.environ.pop(_STAND_IN, None):
        shutil.rmtree(stand_in, ignore_errors=True)


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the file, then rename, so that a failure leaves what was there."""
    path = path.resolve()  # a link stays a link
    if path.exists() and not (path.is_file() and os.access(path.parent, os.W_OK)):
        path.write_bytes(content)  # a pipe, or a file beside which nothing may be made
        return
    draft = path.with_name(f".dockline-{uuid.uuid4().hex[:12]}.part")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
