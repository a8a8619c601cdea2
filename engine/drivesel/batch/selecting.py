"""Selects for each enquiry, sharing a long sheet among the processor's cores."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass

from drivesel.batch.enquiries import Enquiry
from drivesel.batch.results import Result, error_result, selection_result
from drivesel.core.errors import InputError
from drivesel.core.processes import process_pool, usable_cores
from drivesel.selection.selecting import answer, open_inquiry

# The first choice and two alternatives.
_DRIVES_LISTED = 3
# A process takes about as long to start as this many rows take to answer.
ROWS_PER_PROCESS = 100
_MOST_PROCESSES = 8
_ROWS_PER_TASK = 5


@dataclass(frozen=True)
class BatchOptions:
    """Holds what is the same for every row: the language of the results, and the arguments of `select`."""

    lang: str = "en"
    db: str | None = None
    series: tuple[str, ...] = ()
    single_stage: bool = False
    house: str | None = None


def select_one(enquiry: Enquiry, options: BatchOptions) -> Result:
    """Answer one enquiry. A fault that every row would have, such as a broken house rule, is raised."""
    if enquiry.duty is None:
        return error_result(enquiry, enquiry.problems, options.lang)
    inquiry = open_inquiry(enquiry.duty, options.db, options.series, options.single_stage, options.house)
    try:
        selection = answer(inquiry, _DRIVES_LISTED, provisional_too=False)
        return selection_result(enquiry, selection, options.lang)
    except InputError as error:
        return error_result(enquiry, error.problems, options.lang)


def select_each(
    enquiries: Sequence[Enquiry], options: BatchOptions, cores: int | None = None
) -> Iterator[Result]:
    """Answer the enquiries in their order, on at most `cores` cores, or else on all."""
    processes = min(cores or usable_cores(), len(enquiries) // ROWS_PER_PROCESS, _MOST_PROCESSES)
    if processes > 1:
        return _select_with_helpers(enquiries, options, processes - 1)
    return (select_one(enquiry, options) for enquiry in enquiries)


def _select_with_helpers(
    enquiries: Sequence[Enquiry], options: BatchOptions, helpers: int
) -> Iterator[Result]:
    """Work from the first row down while the helpers work from the last row up, until they meet."""
    tasks = [enquiries[start : start + _ROWS_PER_TASK] for start in range(0, len(enquiries), _ROWS_PER_TASK)]
    pool = process_pool(helpers)
    try:
        futures = [pool.submit(_select_all, task, options) for task in reversed(tasks)]
        for task, future in zip(tasks, reversed(futures), strict=True):
            yield from _results_of(task, future, options)
    finally:
        pool.shutdown(cancel_futures=True)


def _results_of(task: Sequence[Enquiry], future: Future[list[Result]], options: BatchOptions) -> list[Result]:
    """Do a task here, unless a helper has begun it. The work of a helper that has died is done here too."""
    if not future.cancel():
        with suppress(BrokenProcessPool):
            return future.result()
    return _select_all(task, options)


def _select_all(enquiries: Sequence[Enquiry], options: BatchOptions) -> list[Result]:
    return [select_one(enquiry, options) for enquiry in enquiries]
