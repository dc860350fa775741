import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """An empty workspace for each test, so that none touches the user's own."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv("DOCKLINE_DATA", str(folder))
    return folder
