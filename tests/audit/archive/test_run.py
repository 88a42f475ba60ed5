import os
import signal

import psutil
import pytest

from tests.audit.archive.jobs import answers, files, obey
from xlcarbon.audit.archive import Limits, run_over
from xlcarbon.audit.archive.run import FEW_FILES


def run(folder, *orders, **options):
    paths = files(folder, *orders)
    return answers(run_over(obey, paths, **options), paths)


def test_a_few_small_files_stay_in_this_process(tmp_path):
    assert run(tmp_path, "pid", "pid") == [os.getpid()] * 2


def test_many_files_go_to_workers_that_are_reused(tmp_path):
    assert os.getpid() not in run(tmp_path, *["pid"] * (FEW_FILES + 1))
    assert len(set(run(tmp_path, *["pid"] * 6, jobs=2))) == 2


def test_no_files_give_no_outcomes():
    assert list(run_over(obey, [], jobs=2)) == []


@pytest.mark.parametrize("jobs", [None, 1])
def test_an_exception_fails_only_its_own_file(tmp_path, jobs):
    expected = ["not a spreadsheet", "xlcarbon failed on this file (KeyError: 'oops')", "PRINT", "OK"]
    assert run(tmp_path, "refuse", "break", "print", "ok", jobs=jobs) == expected


def test_a_dead_worker_is_replaced(tmp_path):
    assert run(tmp_path, "die", "ok", jobs=1) == ["the process working on it ended with status 7", "OK"]


@pytest.mark.parametrize("order", ["hang", "spin"])
def test_time_limit_in_this_process(tmp_path, order):
    handler = signal.getsignal(signal.SIGINT)
    stopped, after = run(tmp_path, order, "ok", limits=Limits(seconds=0.2))
    assert ("time limit of 0.2 s" in stopped, after) == (True, "OK")
    assert signal.getsignal(signal.SIGINT) is handler


def test_time_limit_ends_the_worker_and_what_it_started(tmp_path):
    note = tmp_path / "pid.txt"
    stopped, after = run(tmp_path, f"start {note}", "ok", jobs=1, limits=Limits(seconds=3))
    assert ("time limit of 3 s" in stopped, after) == (True, "OK")
    pid = int(note.read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize("jobs", [None, 1])
def test_memory_limit(tmp_path, jobs):
    megabytes = 100 + (0 if jobs else psutil.Process().memory_info().rss >> 20)
    stopped, after = run(tmp_path, "grow 200", "ok", jobs=jobs, limits=Limits(60, megabytes))
    assert (f"memory limit of {megabytes:,} MB" in stopped, after) == (True, "OK")


def test_stopping_early_leaves_no_process_and_no_file(tmp_path, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    before = set(psutil.Process().children())
    outcomes = run_over(obey, files(tmp_path, "first", "hang", "hang", "hang"), jobs=2)
    assert next(outcomes).result == "FIRST"
    outcomes.close()
    assert set(psutil.Process().children()) <= before
    assert not list(scratch.iterdir())
