"""Each cluster here is started by the test itself, on the loopback address and without a dashboard."""

import socket
import sys
from contextlib import contextmanager

import pytest
from distributed import LocalCluster

from tests.audit.archive.jobs import answers, files, obey
from xlcarbon.audit.archive import Limits, cluster, run_over


@contextmanager
def local_cluster(workers):
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    web = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=workers, threads_per_worker=2, scheduler_kwargs=web, **options) as started:
        yield started


def test_files_travel_and_each_failure_stays_with_its_file(tmp_path):
    paths = [*files(tmp_path, "where", "ok", "refuse", "die", "hang"), tmp_path / "missing.xlsx"]
    with local_cluster(1) as started:
        outcomes = run_over(obey, paths, scheduler=started.scheduler_address, limits=Limits(seconds=3))
        where, *others = answers(outcomes, paths)
    assert where.endswith("workbook.xlsx")
    assert not where.startswith(str(tmp_path))
    assert others == [
        "OK",
        "not a spreadsheet",
        "the process working on it ended with status 7",
        "stopped at the time limit of 3 s; --time-limit raises it",
        "no such file",
    ]


def test_a_scheduler_that_goes_away_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    with local_cluster(1) as started:
        outcomes = run_over(obey, files(tmp_path, *["ok"] * 8), scheduler=started.scheduler_address)
        assert next(outcomes).result == "OK"
    with pytest.raises(cluster.ClusterUnavailable, match="was lost"):
        list(outcomes)


def test_a_cluster_without_workers_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.2)
    with local_cluster(0) as started, pytest.raises(cluster.ClusterUnavailable, match="no worker"):
        list(run_over(obey, files(tmp_path, "ok"), scheduler=started.scheduler_address))


@pytest.mark.parametrize("listening", [False, True])
def test_an_unreachable_or_silent_scheduler_is_reported(tmp_path, monkeypatch, listening):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listening:
            reserved.listen()
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(cluster.ClusterUnavailable, match="cannot reach a Dask scheduler"):
            list(run_over(obey, files(tmp_path, "ok"), scheduler=address))


@pytest.mark.parametrize("address", ["", "nonsense://", "127.0.0.1", "tcp://127.0.0.1:port"])
def test_what_is_no_address_is_refused_without_connecting(tmp_path, address):
    with pytest.raises(cluster.ClusterUnavailable, match="write it as tcp://host:8786"):
        list(run_over(obey, files(tmp_path, "ok"), scheduler=address))


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(cluster.ClusterUnavailable, match=r"pip install 'xlcarbon\[cluster\]'"):
        list(run_over(obey, files(tmp_path, "ok"), scheduler="unused"))
