import time
from concurrent.futures import ThreadPoolExecutor

from dockline.folders import cache_folder
from dockline.solvers import compiled, prepare, search


def test_compilation_is_announced_once_and_never_runs_twice_at_once(monkeypatch, tmp_path):
    steps, announced = [], []

    def compile_slowly():
        steps.append("begin")
        time.sleep(0.1)
        steps.append("end")

    monkeypatch.setattr(search, "warm_up", compile_slowly)
    monkeypatch.setattr(prepare, "kernel_folder", lambda package: tmp_path / package)
    monkeypatch.setattr(prepare, "_loaded", set())
    with ThreadPoolExecutor(2) as pool:
        for _ in range(2):
            pool.submit(prepare.prepare, ["search"], lambda: announced.append("first"))
    prepare.prepare(["search"], lambda: announced.append("later"))
    assert steps in (["begin", "end"], ["begin", "end"] * 2)
    assert set(announced) == {"first"}


def test_a_change_to_a_callee_in_another_package_gives_another_cache(monkeypatch, tmp_path):
    solvers = tmp_path / "solvers"
    for path, source in {
        solvers / "caller" / "a.py": "from dockline.solvers.compiled import kernel\n"
        "from dockline.solvers.callee.b import f",
        solvers / "callee" / "b.py": "f = 1",
        tmp_path / "model" / "arrays.py": "",
    }.items():
        path.parent.mkdir(parents=True)
        path.write_text(source)
    monkeypatch.setattr(compiled, "_SOLVERS", solvers)
    folder = compiled.kernel_folder.__wrapped__
    before = folder("caller")
    assert folder("caller") == before
    (solvers / "callee" / "b.py").write_text("f = 2")
    assert folder("caller") != before


def test_a_cache_folder_that_cannot_be_written_gives_way_to_one_that_can(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("DOCKLINE_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert cache_folder().is_dir()
    assert cache_folder() == cache_folder()
