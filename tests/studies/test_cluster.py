"""Sweeps on a real Dask scheduler and worker processes, all on loopback."""

import socket
import subprocess
import sys
import threading
from contextlib import ExitStack

import pytest

from dockline import InputError
from dockline.studies.generate import day_scenario
from dockline.studies.sweep import cluster, parse_vary, sweep
from tests.studies.plans import QUICK

distributed = pytest.importorskip("distributed", reason="Dask is an optional extra")

DAY = day_scenario(30, "busy", 1)
VARIATIONS = [parse_vary("late_penalty=1,2,4,8"), parse_vary("speed=40,50,60,70")]
WORKER = "-m distributed.cli.dask_worker --host 127.0.0.1 --nthreads 1 --no-nanny --no-dashboard"


def run(**options):
    return sweep(DAY, VARIATIONS, **QUICK | {"iterations": 3000} | options)


@pytest.fixture
def scheduler():
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0"
    ) as running:
        yield running


@pytest.fixture
def start_workers(scheduler, tmp_path):
    def start(count):
        command = [sys.executable, *WORKER.split(), scheduler.scheduler_address]
        command += ["--local-directory", tmp_path]
        workers = [stack.enter_context(subprocess.Popen(command)) for _ in range(count)]
        for worker in workers:
            stack.callback(worker.kill)
        scheduler.wait_for_workers(count, timeout=120)
        return workers

    with ExitStack() as stack:
        yield start


def test_a_cluster_that_loses_a_worker_midway_gives_the_rows_of_this_machine(
    scheduler, start_workers
):
    expected = run(workers=1).to_csv()
    victim, _ = start_workers(2)
    unfinished = []

    def lose_a_worker(done, _):
        if done == 2:
            unfinished.extend(len(w.processing) for w in scheduler.scheduler.workers.values())
            victim.kill()

    assert run(scheduler=scheduler.scheduler_address, progress=lose_a_worker).to_csv() == expected
    assert min(unfinished) > 0, "both workers had work when one was lost"
    assert len(scheduler.scheduler.workers) == 1


def test_losing_the_scheduler_keeps_the_finished_rows(scheduler, start_workers):
    start_workers(1)
    result = run(
        scheduler=scheduler.scheduler_address,
        progress=lambda done, _: scheduler.close() if done == 1 else None,
    )
    assert any(row.plan for row in result.rows)
    assert any("cluster" in row.note and row.status == "not solved" for row in result.rows)


def test_a_cluster_with_no_workers_is_not_waited_on_for_ever(scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "IDLE_SECONDS", 0.2)
    result = run(scheduler=scheduler.scheduler_address)
    assert all("no workers" in row.note for row in result.rows)


def test_stop_ends_a_sweep_that_waits_on_a_cluster(scheduler):
    stop = threading.Event()
    stop.set()
    result = run(scheduler=scheduler.scheduler_address, stop=stop)
    assert all("stopped" in row.note for row in result.rows)


def test_an_unreachable_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f'No Dask scheduler answers at "{address}"'):
            run(scheduler=address)


def test_a_missing_extra_says_what_to_install(scheduler, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match=r"dockline\[dask\]"):
            run(scheduler=scheduler.scheduler_address)
