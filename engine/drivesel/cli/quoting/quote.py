"""Runs `drivesel quote`, which writes, issues and tracks quotations."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from drivesel.cli.common import print_json, shown
from drivesel.cli.output import printing_to
from drivesel.cli.quoting import quote_changes
from drivesel.cli.quoting import quote_output as output
from drivesel.cli.quoting.options import author
from drivesel.cli.quoting.quote_flags import add_actions
from drivesel.core.errors import DriveselError, InputError, Problem
from drivesel.core.files import read_bytes, write_whole
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr

if TYPE_CHECKING:
    from drivesel.quoting.quotes.from_batch import BatchLines
    from drivesel.quoting.quotes.quotation import Quotation

_REPORTS: dict[str, Callable[[argparse.Namespace], None]] = {
    "list": output.print_list,
    "diff": output.print_diff,
    "history": output.print_history,
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_actions(parser)


def run(args: argparse.Namespace) -> int:
    """Carry out an action, in three steps: get or change the quotation, issue it and write its files, print.

    `list`, `diff` and `history` only print. The status is 1 if the drives cannot be quoted or issued.
    """
    from drivesel.quoting.quotes.model import NotQuotableError

    if args.action in _REPORTS:
        _REPORTS[args.action](args)
        return 0
    printout_file = _settle_output(args)
    try:
        if _reads_a_file(args):
            quotation, batch = _from_a_file(args)
        else:
            quotation = _by_number(args)
            batch = None
        if args.action != "status":
            quotation = _issue_and_write(quotation, args)
    except NotQuotableError as refusal:
        _print_refusal(refusal, args)
        return 1
    with printing_to(printout_file):
        output.print_quotation(quotation, batch, args)
    return 0


def _settle_output(args: argparse.Namespace) -> str | None:
    """Take `-o quote.pdf` as `--pdf quote.pdf`, and so on. Return any other file, to print into."""
    file = getattr(args, "output", None)
    if not file:
        return None
    form = Path(file).suffix.removeprefix(".").lower()
    if form not in ("pdf", "xlsx", "toml"):
        return file
    setattr(args, form, file)
    return None


def _print_refusal(refusal: DriveselError, args: argparse.Namespace) -> None:
    for problem in refusal.problems:
        print(f"drivesel: {shown(problem.describe(args.lang), args.lang)}", file=sys.stderr)
    if args.json:
        print_json({"error": {"problems": [problem.to_json(args.lang) for problem in refusal.problems]}})


def _reads_a_file(args: argparse.Namespace) -> bool:
    return args.action in ("create", "from-batch", "edit") or (args.action == "revise" and bool(args.file))


def _by_number(args: argparse.Namespace) -> "Quotation":
    """Carry out an action that reads no file. `show` and `issue` only fetch the quotation here."""
    from drivesel.quoting.quotes import outcomes, quotations, store

    number = args.number
    if args.action == "status":
        return outcomes.set_status(number, args.status, note=args.note, author=author(args), db=args.db)
    if args.action == "refresh":
        return quotations.refresh_draft(number, author=author(args), db=args.db)
    if args.action == "reprice":
        return quotations.reprice_draft(number, args.line, author=author(args), db=args.db)
    if args.action == "pick":
        return quotations.pick_alternative(number, args.line, author=author(args), db=args.db)
    if args.action == "revise":
        return quotations.revise_quotation(number, author=author(args), db=args.db)
    if args.action == "set":
        return quote_changes.set_keys(args)
    return store.get_quotation(number, args.db)


def _from_a_file(args: argparse.Namespace) -> tuple["Quotation", "BatchLines | None"]:
    """Write a draft from a quote file or a batch's results. The batch is returned with it."""
    from drivesel.quoting.quotes.request import read_quote_file

    author_name = author(args)
    keys = read_quote_file(args.file) if args.file else {}
    batch = _add_batch(keys, args) if args.action == "from-batch" else None
    if args.language:
        keys["language"] = args.language
    try:
        return _write_draft(keys, author_name, args), batch
    except DriveselError as error:
        # The file is blamed only if every problem is at a key, and no key came from a batch.
        is_in_the_file = args.action != "from-batch" and all(problem.field for problem in error.problems)
        raise error.located(args.file if is_in_the_file else None) from None


def _write_draft(keys: JsonObject, author_name: str, args: argparse.Namespace) -> "Quotation":
    from drivesel.quoting.quotes import quotations

    if not keys.get("lines"):
        raise InputError(tr("must hold at least one [[lines]]."), "lines")
    folder = Path(args.file).parent if args.file else None
    if args.action == "edit":
        return quotations.replace_draft(args.number, keys, author=author_name, folder=folder, db=args.db)
    if args.action == "revise":
        return quotations.revise_quotation(args.number, keys, author=author_name, folder=folder, db=args.db)
    return quotations.create_quotation(
        keys,
        author=author_name,
        folder=folder,
        must_be_issuable=args.issue,
        may_pass_ceiling=quote_changes.may_pass_ceiling(args),
        db=args.db,
    )


def _add_batch(keys: JsonObject, args: argparse.Namespace) -> "BatchLines":
    """Add to a quote file's keys the batch's lines, ahead of its own, and what the flags say."""
    from drivesel.quoting.quotes.from_batch import lines_from_batch
    from drivesel.quoting.quotes.model import NotQuotableError
    from drivesel.tabular import MAX_FILE_BYTES

    batch = lines_from_batch(read_bytes(args.results, MAX_FILE_BYTES), args.results, args.override)
    if not batch.lines:
        nothing = Problem(tr("has no row that can be quoted."), file=args.results)
        raise NotQuotableError([*batch.left_out, nothing])
    keys |= {key: getattr(args, key) for key in ("customer", "currency", "tax_rate") if getattr(args, key)}
    further_lines = keys.get("lines", [])
    # Anything but a list is left as it is, to be refused when the keys are read.
    if isinstance(further_lines, list):
        keys["lines"] = batch.lines + further_lines
    return batch


def _issue_and_write(quotation: "Quotation", args: argparse.Namespace) -> "Quotation":
    """Issue the quotation if asked, and write its files. If that fails, say what has been kept."""
    from drivesel.quoting.quotes.model import STATUSES

    version_before = quotation.version
    try:
        if getattr(args, "issue", False):
            quotation = quote_changes.ask_choices(quotation, args)
            quotation = _issue(quotation, args)
        _write_files(quotation, args)
    except DriveselError as error:
        saved_nothing = args.action in ("show", "issue") and quotation.version == version_before
        if saved_nothing:
            raise
        message = tr("{n} is kept ({status}). Go on with `drivesel quote {next} {n} --pdf FILE`.")
        step = "issue" if args.issue and not quotation.is_issued else "show"
        note = message.format(n=quotation.number, status=STATUSES[quotation.status], next=step)
        raise type(error)([*error.problems, Problem(note)]) from None
    return quotation


def _issue(draft: "Quotation", args: argparse.Namespace) -> "Quotation":
    from drivesel.quoting.quotes.issuing import issue_quotation

    return issue_quotation(
        draft.number,
        author=author(args),
        version=draft.version,
        language=args.language,
        default_language=args.lang,
        keep_prices=args.keep_prices,
        may_pass_ceiling=quote_changes.may_pass_ceiling(args),
        db=args.db,
    )


def _write_files(quotation: "Quotation", args: argparse.Namespace) -> None:
    import tomli_w

    from drivesel.quoting.quotes.issuing import quotation_pdf, quotation_xlsx

    for path, make in ((args.pdf, quotation_pdf), (args.xlsx, quotation_xlsx)):
        if path:
            document = make(quotation.number, language=args.language, default_language=args.lang, db=args.db)
            write_whole(path, document)
    if args.toml:
        write_whole(args.toml, tomli_w.dumps(quotation.source(), multiline_strings=True).encode())
