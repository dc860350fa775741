"""Starts the dashboard, from a checkout or from an installed package."""

import errno
import os
import socket
from contextlib import suppress

from dockline.errors import InputError
from dockline.folders import dashboard_folder

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def serve(port: int = 8501, address: str = "127.0.0.1", osrm: str | None = None) -> None:
    """Serve the dashboard until Ctrl-C. `osrm` is the address of a road server."""
    _check_free(address, port)
    if osrm:
        os.environ["DOCKLINE_OSRM"] = osrm
    from streamlit.web import cli  # slow to import, and no other command needs it

    options = [f"--server.port={port}", f"--server.address={address}", *_host_options(address)]
    script = dashboard_folder() / "app.py"
    command = cli.main.make_context("streamlit", ["run", str(script), *options])
    with command, suppress(KeyboardInterrupt):  # Ctrl-C is how a server ends, and no failure
        cli.main.invoke(command)


def _host_options(address: str) -> list[str]:
    """Colleagues reach a shared server by names that only its operator knows."""
    if address in _LOOPBACK or "STREAMLIT_SERVER_ALLOWED_HOSTS" in os.environ:
        return []
    return ["--server.allowedHosts=*"]


def _check_free(address: str, port: int) -> None:
    if not 0 < port < 2**16:
        raise InputError(f"The port is {port}. Give a number from 1 to {2**16 - 1}.")
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is taken. If Dockline is running already, open "
                f"http://localhost:{port}. Otherwise choose another port with --port."
            ) from None
        raise InputError(
            f"The dashboard cannot listen on {address}, port {port}: {error.strerror}. "
            "Give an address of this computer with --address, or another port with --port."
        ) from None
