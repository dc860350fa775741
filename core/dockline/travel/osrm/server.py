"""Asking one OSRM server, within bounds of time, tries and size."""

import json
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any
from urllib.parse import unquote

import urllib3
from urllib3.exceptions import HTTPError, LocationParseError, NewConnectionError

from dockline.errors import InputError
from dockline.model import Point

SERVER_VARIABLE = "DOCKLINE_OSRM"
MAX_REPLY_BYTES = 50_000_000

_BUSY = {408, 429, 500, 502, 503, 504}
_CHECK_ADDRESS = "Check the address that Dockline was started with."

Reply = dict[str, Any]


class ServerError(InputError):
    """The server gave no usable answer. `code` is OSRM's own name for the reason, if it has one."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class _PassingError(Exception):
    """A fault that may be gone on the next try."""


class Server:
    """An OSRM server at a base address such as `http://localhost:5000`.

    The address must come from whoever starts Dockline, never from a file or a page. For the same
    reason a redirect is not followed: coordinates go to that address and nowhere else.
    """

    def __init__(self, url: str, timeout: float = 30, tries: int = 3, pause: float = 0.5) -> None:
        address = _parse(url)
        self.url = address._replace(auth=None).url.rstrip("/")  # safe to show: it has no password
        self.timeout, self.tries, self.pause = timeout, tries, pause
        login = unquote(address.auth) if address.auth else None
        headers = urllib3.make_headers(
            accept_encoding="gzip",
            user_agent="dockline",
            basic_auth=login,
            basic_auth_encoding="utf-8",
        )
        self._pool = urllib3.PoolManager(headers=headers, retries=False, timeout=timeout)

    def request_url(self, service: str, points: Sequence[Point], options: str) -> str:
        coordinates = ";".join(f"{point.x:.6f},{point.y:.6f}" for point in points)
        return f"{self.url}/{service}/v1/driving/{coordinates}?generate_hints=false&{options}"

    def ask(self, url: str) -> Reply:
        """The server's `Ok` reply. Passing faults are tried again, after ever longer pauses."""
        for attempt in range(self.tries):
            time.sleep(self.pause * (2**attempt - 1))
            try:
                return self._understand(*self._download(url))
            except _PassingError as error:
                fault = str(error)
        raise self.error(f"{fault}. Check that it is running, then try again.")

    @contextmanager
    def expecting(self, what: str) -> Iterator[None]:
        """Read a reply inside this block, so that one of the wrong shape is a clear error."""
        try:
            yield
        except (LookupError, TypeError, ValueError, OverflowError, RecursionError):
            raise self.error(f"sent a reply that is not {what}. {_CHECK_ADDRESS}") from None

    def error(self, what_it_did: str, code: str = "") -> ServerError:
        return ServerError(f"The road server at {self.url} {what_it_did}", code)

    def _download(self, url: str) -> tuple[int, bytes]:
        deadline, body = time.monotonic() + self.timeout, bytearray()
        too_slow = _PassingError(f"did not answer within {self.timeout:g} s")
        try:
            with self._pool.request("GET", url, redirect=False, preload_content=False) as response:
                # Piece by piece, since a socket's time-out starts again with every byte.
                while piece := response.read1(1 << 16):
                    body += piece
                    if time.monotonic() > deadline:
                        raise too_slow
                    if len(body) > MAX_REPLY_BYTES:
                        raise self.error(f"sent a reply that is far too large. {_CHECK_ADDRESS}")
                return response.status, bytes(body)
        except NewConnectionError:
            raise _PassingError("cannot be reached") from None
        except urllib3.exceptions.TimeoutError:
            raise too_slow from None
        except urllib3.exceptions.SSLError as error:
            raise self.error(f"has no secure connection ({error}). {_CHECK_ADDRESS}") from None
        except HTTPError:
            raise _PassingError("broke off its reply") from None

    def _understand(self, status: int, body: bytes) -> Reply:
        if status in _BUSY:
            raise _PassingError(f"is busy or failing (HTTP {status})")
        if HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST:
            raise self.error("redirects elsewhere. Start Dockline with the final address.")
        if status == HTTPStatus.REQUEST_URI_TOO_LONG:
            raise self.error("refused the request as too long. Raise its limit.", "TooBig")
        if status not in (HTTPStatus.OK, HTTPStatus.BAD_REQUEST):
            raise self.error(f"answered HTTP {status}. {_CHECK_ADDRESS}")
        with self.expecting("OSRM's"):
            reply: Reply = json.loads(body)
            code = str(reply["code"])
        if code != "Ok":
            reason = f"{code}: {reply['message']}" if "message" in reply else code
            remedy = "Check the positions, and that the server's map covers them."
            raise self.error(f"refused the request ({reason[:200]}). {remedy}", code)
        return reply


def configured_server(timeout: float = 30, tries: int = 3) -> Server | None:
    """The server that the environment names. There is no default."""
    url = os.environ.get(SERVER_VARIABLE, "").strip()
    return Server(url, timeout, tries) if url else None


def _parse(url: str) -> urllib3.util.Url:
    try:
        address = urllib3.util.parse_url(url.strip())
    except LocationParseError:
        address = urllib3.util.Url()
    extras = address.query is not None or address.fragment is not None
    if address.scheme not in ("http", "https") or not address.host or extras:
        raise InputError(
            f"The road server's address (--osrm or {SERVER_VARIABLE}) cannot be used. "
            "Give its base address, such as http://localhost:5000."
        )
    return address
