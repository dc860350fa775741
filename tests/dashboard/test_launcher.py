import signal
import socket
import sys
from urllib.request import urlopen

import pytest

from dockline import launcher
from dockline.errors import InputError
from tests.dashboard.server import PATIENCE, Server


def test_a_taken_port_is_named_with_the_remedy():
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(InputError, match=rf"Port {port} is taken.*--port"):
            launcher.serve(port)


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_ends_the_server_without_an_error(data_folder):
    with Server(data_folder) as server:
        urlopen(f"{server.url}/_stcore/health", timeout=PATIENCE).close()
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0


def test_an_impossible_port_is_refused():
    with pytest.raises(InputError, match="1 to 65535"):
        launcher.serve(70_000)
