"""The names under which `streamlit run app.py` answers, as docs/hosting.md gives them."""

from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.dashboard.server import PATIENCE, Server

NAMES = ["localhost", "[::1]", "day.streamlit.app", "plan.example.com"]
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def answers_as(server, name):
    """Whether the page's WebSocket opens on loopback for a browser that uses this name."""
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE)) as connection:
        headers = HANDSHAKE | {"Host": name, "Origin": f"https://{name}"}
        connection.request("GET", "/_stcore/stream", headers=headers)
        return connection.getresponse().status == 101


@pytest.mark.parametrize(
    ("environment", "allowed"),
    [
        ({}, NAMES[:3]),
        ({"STREAMLIT_SERVER_ALLOWED_HOSTS": "localhost plan.example.com"}, NAMES[::3]),
    ],
)
def test_the_server_answers_under_the_allowed_names_alone(data_folder, environment, allowed):
    with Server(data_folder, environment, plain_streamlit=True) as server:
        assert [name for name in NAMES if answers_as(server, name)] == allowed
