import socket

import pytest

from dockline import launcher
from dockline.errors import InputError


def test_a_taken_port_is_named_with_the_remedy():
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(InputError, match=rf"Port {port} is taken.*--port"):
            launcher.serve(port)


def test_an_impossible_port_is_refused():
    with pytest.raises(InputError, match="1 to 65535"):
        launcher.serve(70_000)
