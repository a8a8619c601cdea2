"""Lets a caller follow the reading of a file that takes long."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# A listener is told how many pages have been read, and how many there are to read.
Progress = Callable[[int, int], None]

_listener: ContextVar[Progress | None] = ContextVar("progress", default=None)


@contextmanager
def reporting_to(progress: Progress) -> Iterator[None]:
    """Tell this listener of the pages that are read inside the `with` block."""
    token = _listener.set(progress)
    try:
        yield
    finally:
        _listener.reset(token)


def report(done: int, total: int) -> None:
    """Tell the listener, if there is one, how many pages have been read."""
    if listener := _listener.get():
        listener(done, total)
