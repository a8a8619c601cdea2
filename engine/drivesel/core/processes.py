"""Starts helper processes that never outlive the process that started them."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def process_pool(processes: int, niceness: int = 0) -> ProcessPoolExecutor:
    """Make a pool whose processes start on first use. A `niceness` above 0 lets other work go first."""
    # Forking a process that has threads and open connections is unsafe.
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(processes, mp_context=context, initializer=_prepare, initargs=(niceness,))


def _prepare(niceness: int) -> None:
    """Set up a new process of the pool, before it takes any work."""
    # Windows has no `nice`.
    if hasattr(os, "nice"):
        os.nice(niceness)
    # Ctrl+C is for the parent, which then stops its helpers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
