"""The workspace's SQLite file: where it is, its tables, and how an older one is brought up."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

from dockline.errors import DocklineError

# Step n takes a file from version n - 1 to version n. Add steps; never change a released one.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        # Each scenario is stored once, however many entries use it: its matrices can be large.
        """CREATE TABLE scenarios (
            key TEXT PRIMARY KEY, inputs TEXT NOT NULL, distances BLOB, durations BLOB
        )""",
        """CREATE TABLE entries (
            shelf TEXT NOT NULL, name TEXT NOT NULL, saved_at REAL NOT NULL,
            scenario TEXT NOT NULL REFERENCES scenarios, scenario_name TEXT NOT NULL,
            retailers INTEGER NOT NULL, cost REAL, plan TEXT,
            PRIMARY KEY (shelf, name)
        )""",
        """CREATE TABLE memory (
            topic TEXT NOT NULL, key TEXT NOT NULL, version INTEGER NOT NULL, value TEXT NOT NULL,
            PRIMARY KEY (topic, key)
        )""",
    ),
]


class WorkspaceError(DocklineError):
    """The workspace's file cannot be read or written."""


def data_folder() -> Path:
    chosen = os.environ.get("DOCKLINE_DATA")
    return Path(chosen or platformdirs.user_data_dir("dockline", appauthor=False)).expanduser()


def database_path() -> Path:
    return data_folder() / "workspace.sqlite"


@contextmanager
def transaction() -> Iterator[sqlite3.Connection]:
    """A connection on which all is written to disk, or nothing. Any thread may open one."""
    path = database_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            database.execute("PRAGMA foreign_keys = ON")
            database.execute("BEGIN IMMEDIATE")
            _migrate(database, path)
            yield database
            database.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        raise WorkspaceError(
            f"The workspace, {path}, cannot be used: {error}. Check that the disk has room and "
            "the file is sound, or set DOCKLINE_DATA to another folder."
        ) from error


def _migrate(database: sqlite3.Connection, path: Path) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > len(MIGRATIONS):
        raise WorkspaceError(
            f"The workspace, {path}, has version {version}, and this Dockline reads up to version "
            f"{len(MIGRATIONS)}. Upgrade Dockline, or set DOCKLINE_DATA to another folder."
        )
    for reached, statements in enumerate(MIGRATIONS[version:], version + 1):
        for statement in statements:
            database.execute(statement)
        database.execute(f"PRAGMA user_version = {reached}")
