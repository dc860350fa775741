import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from dockline.workspace import worker


def test_compilation_is_announced_and_never_runs_twice_at_once(monkeypatch, tmp_path):
    steps, messages = [], []

    def compile_slowly():
        steps.append("begin")
        time.sleep(0.1)
        steps.append("end")

    method = SimpleNamespace(kernels=["search"], prepare=compile_slowly)
    monkeypatch.setattr(worker, "method_named", lambda name: method)
    monkeypatch.setattr(worker.compiled, "is_cached", lambda package: False)
    monkeypatch.setattr(worker, "_COMPILING", tmp_path / "new" / "lock")
    server = SimpleNamespace(send=messages.append)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(worker.prepare, ["auto"] * 2, [server] * 2))
    assert steps == ["begin", "end"] * 2
    assert messages == ["compiling"] * 2
