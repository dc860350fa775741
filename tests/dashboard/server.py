"""A real dashboard for tests and benchmarks to visit."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
PATIENCE = 240  # seconds: the first solve on a computer waits for the compilation


class Server:
    """A real dashboard on loopback, with its own data folder."""

    def __init__(
        self,
        data_folder: str | Path,
        environment: dict[str, str] | None = None,
        plain_streamlit: bool = False,
    ) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.data_folder = Path(data_folder)
        settings = {"DOCKLINE_DATA": str(data_folder), "STREAMLIT_SERVER_HEADLESS": "true"}
        self._environment = os.environ | settings | (environment or {})
        self._arguments = (
            ["-m", "streamlit", "run", str(ROOT / "app.py"), f"--server.port={self.port}"]
            if plain_streamlit
            else ["-c", f"from dockline.launcher import serve; serve({self.port})"]
        )

    def start(self) -> "Server":
        self.process = subprocess.Popen(
            [sys.executable, *self._arguments], env=self._environment, cwd=self.data_folder
        )
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.1)
        self.kill()
        raise AssertionError("the server did not start")

    def kill(self) -> None:
        """With no chance to tidy up, as in a power cut."""
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_: object) -> None:
        self.kill()
