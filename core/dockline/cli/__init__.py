"""The `dockline` command."""

import sys

from dockline.cli.commands import app
from dockline.cli.terminal import complain
from dockline.errors import DocklineError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # a name that the terminal lacks must not end the run
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")
    try:
        app(prog_name="dockline")
    except DocklineError as error:
        complain(error.problems)
        sys.exit(error.exit_status)
