"""Runs slow work in other processes, so that it never holds up a selection."""

import multiprocessing
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import ParamSpec, TypeVar

from drivesel.core.processes import process_pool
from drivesel.core.text import tr
from drivesel.tabular.sources.opening import is_pdf
from drivesel.web.failures import Refusal

P = ParamSpec("P")
T = TypeVar("T")

_BUSY = tr("The server is busy with other documents. Try again shortly.")
_STOPPED = tr("The work was interrupted. Try again.")
# Where the cores are few, selections come first.
_NICENESS = 5


class Lane:
    """A lane is the processes for one kind of work, which start on first use.

    A job waits in its own request's thread. Once `most_waiting` jobs wait, any more are refused.
    """

    def __init__(self, processes: int, most_waiting: int) -> None:
        self._processes = processes
        self._places = threading.BoundedSemaphore(most_waiting)
        self._lock = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None

    def run(self, job: Callable[P, T], /, *args: P.args, **keywords: P.kwargs) -> T:
        """Call `job` with these arguments in one of the lane's processes, and wait for its result."""
        if not self._places.acquire(blocking=False):
            raise Refusal(503, _BUSY)
        try:
            with self._lock:
                try:
                    future = self._started().submit(job, *args, **keywords)
                except BrokenProcessPool:
                    # A process died during an earlier job, so start new ones.
                    self._pool = None
                    future = self._started().submit(job, *args, **keywords)
            return future.result()
        except (BrokenProcessPool, CancelledError):
            raise Refusal(503, _STOPPED) from None
        finally:
            self._places.release()

    def close(self) -> None:
        with self._lock:
            if self._pool:
                self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def _started(self) -> ProcessPoolExecutor:
        """Return the pool of processes, starting it if need be."""
        if self._pool is None:
            self._pool = process_pool(self._processes, _NICENESS)
        return self._pool


documents = Lane(processes=2, most_waiting=32)
batches = Lane(processes=1, most_waiting=8)
imports = Lane(processes=1, most_waiting=8)
# Every queue may be full and still leave threads for everything else.
THREADS = 88
# A smaller file is read sooner than a process starts.
LARGE_FILE_BYTES = 64 * 2**10


def for_file(content: bytes, job: Callable[P, T], /, *args: P.args, **keywords: P.kwargs) -> T:
    """Run a job that reads this file: here, or in the lane for imports if the file is large or a PDF.

    The job may take the `Visit` and give the response, so that nothing large has to come back.
    """
    if len(content) < LARGE_FILE_BYTES and not is_pdf(content):
        return job(*args, **keywords)
    return imports.run(job, *args, **keywords)


def stop() -> None:
    """End the work at once: a batch may have minutes to run, and what a job saves is one transaction."""
    for process in multiprocessing.active_children():
        process.terminate()
    for lane in (documents, batches, imports):
        lane.close()
