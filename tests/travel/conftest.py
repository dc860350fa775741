import pytest

from dockline.travel.osrm import Server, cache
from tests.travel.stub import running_stub


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    """Each test has an empty cache of roads, and no server unless it names one."""
    monkeypatch.delenv("DOCKLINE_OSRM", raising=False)
    monkeypatch.setattr(cache, "_folder", lambda: tmp_path / "roads")
    return tmp_path / "roads"


@pytest.fixture
def stub():
    with running_stub() as stub:
        yield stub


@pytest.fixture
def server(stub):
    return Server(stub.url, pause=0)
