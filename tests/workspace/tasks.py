"""Functions for the tests to run as jobs."""

import os
import socket
import subprocess
import sys

from dockline.errors import InputError


def until_stopped(progress, stop):
    print("A library's chatter must not garble the messages.")
    progress(1, 2)
    stop.wait()
    return "the best so far"


def refuse():
    raise InputError("Demand is missing.")


def die():
    os._exit(9)


def hold_connections(port):
    """Keep one connection open, and start a child that keeps another, for as long as they live."""
    child = f"import socket; socket.create_connection(('127.0.0.1', {port})).recv(1)"
    with socket.create_connection(("127.0.0.1", port)):
        subprocess.run([sys.executable, "-c", child])
