"""`drivesel saved` keeps and finds selections and calculation sheets."""

import argparse
from pathlib import Path

import tomli_w

from drivesel.calc import Calculation, Upload, find_sheet
from drivesel.calc.sheet import read_input_file
from drivesel.cli.calc import print_calculation
from drivesel.cli.common import add_action, date_of, print_json, print_outcome, print_table, shown
from drivesel.cli.quoting.options import add_author, add_paging, author, say_how_many
from drivesel.cli.selecting.duty_options import add_duty_flags, add_units_option, duty_from
from drivesel.cli.selecting.view import print_selection
from drivesel.core.errors import InputError
from drivesel.core.files import write_whole
from drivesel.core.text import Text, tr
from drivesel.duty import read_duty
from drivesel.saved import work
from drivesel.saved.model import KINDS, LABELS, SavedWork


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)

    def on_saved_work(name: str, summary: str) -> argparse.ArgumentParser:
        action = add_action(actions, name, summary)
        action.add_argument("work", help="its number, or its name")
        return action

    add = add_action(actions, "add", "keep a duty, or a sheet's inputs, under a name")
    add.add_argument("name")
    add.add_argument("file", nargs="?", help="a duty file, or with --sheet the sheet's input file")
    add.add_argument("--sheet", help="the calculation sheet that the file is for")
    add.add_argument("--series", action="append", metavar="ID", help="as for `select`; may be repeated")
    add.add_argument("--single-stage", action="store_true", default=None, help="as for `select`")
    listing = add_action(actions, "list", "list and search saved work, latest first")
    add_paging(listing)
    listing.add_argument("--customer", default="", metavar="NAME", help="only this customer's")
    listing.add_argument("--kind", choices=KINDS)
    show = on_saved_work("show", "answer it again, with today's catalogue and rules")
    show.add_argument("--pdf", metavar="FILE", help="write its report")
    add_units_option(show)
    edit = on_saved_work("edit", "change it; an empty value clears one")
    edit.add_argument("--name")
    edit.add_argument("--file", help="a new duty file or input file")
    export = on_saved_work("export", "write its duty file or input file")
    export.add_argument("file", help="a TOML file to write")
    remove = on_saved_work("remove", "remove it")
    for action in (add, edit):
        action.add_argument("--customer", metavar="NAME")
        action.add_argument("--note", metavar="TEXT")
        action.add_argument("--drive", metavar="DESIGNATION", help="the one chosen, if not the first")
    for action in (add, edit, remove):
        add_author(action)
    add_duty_flags(add)


def run(args: argparse.Namespace) -> int:
    if args.action == "list":
        _list(args)
    elif args.action == "add":
        _add(args)
    elif args.action == "show":
        return _show(args, work.named(args.work, args.db))
    elif args.action == "export":
        _export(args, work.named(args.work, args.db))
    elif args.action == "remove":
        _remove(args, work.named(args.work, args.db))
    else:
        _edit(args, work.named(args.work, args.db))
    return 0


def _add(args: argparse.Namespace) -> None:
    keys = _given_flags(args)
    if args.sheet:
        keys |= _sheet_keys(args.sheet, args.file)
    else:
        keys["duty"] = duty_from(args, args.file).as_typed()
    _print_saved(args, work.save(keys, author=author(args), db=args.db))


def _edit(args: argparse.Namespace, saved: SavedWork) -> None:
    keys = _given_flags(args)
    if args.file and saved.question.sheet:
        keys |= _sheet_keys(saved.question.sheet, args.file)
    elif args.file:
        keys["duty"] = read_duty(args.file).as_typed()
    _print_saved(args, work.change(saved.id, keys, author=author(args), db=args.db))


def _remove(args: argparse.Namespace, saved: SavedWork) -> None:
    work.remove(saved.id, author=author(args), db=args.db)
    print_outcome(args, {"removed": saved.id}, tr("Removed {name}.").format(name=saved.name))


def _given_flags(args: argparse.Namespace) -> dict[str, object]:
    """Return the keys of saved work that were given as flags."""
    values = {key: getattr(args, key, None) for key in (*LABELS, "drive", "series", "single_stage")}
    return {key: value for key, value in values.items() if value is not None}


def _sheet_keys(name: str, file: str | None) -> dict[str, object]:
    sheet = find_sheet(name)
    if file is None:
        message = tr("Give an input file. 'drivesel calc {name} --example' prints one to start from.")
        raise InputError(message.format(name=sheet.name))
    return {"sheet": sheet.name, "inputs": read_input_file(sheet, file)}


def _print_saved(args: argparse.Namespace, saved: SavedWork) -> None:
    line = tr("Saved “{name}” as number {n}.").format(name=saved.name, n=saved.id)
    print_outcome(args, saved.to_json(args.lang), line)


def _list(args: argparse.Namespace) -> None:
    page = work.find(
        " ".join(args.search),
        kind=args.kind,
        customer=args.customer,
        limit=args.limit,
        offset=args.offset,
        db=args.db,
    )
    if args.json:
        print_json([saved.to_json(args.lang) for saved in page.items])
        return
    header = ("#", LABELS["name"].label, tr("Customer"), tr("Drive or sheet"), tr("Changed"))
    rows = [
        (saved.id, saved.name, saved.customer, saved.subject, date_of(saved.changed_at))
        for saved in page.items
    ]
    print_table(header, rows, args.lang)
    say_how_many(len(rows), page.total, args.lang)


def _show(args: argparse.Namespace, saved: SavedWork) -> int:
    """Answer saved work again. The status is 1 if its sheet fails or no drive fits."""
    answer = saved.question.answer(args.db)
    if args.pdf:
        from drivesel.saved.report import question_pdf

        write_whole(args.pdf, question_pdf(saved.question, args.lang, args.db))
    if args.json:
        print_json(saved.to_json(args.lang) | {"result": answer.to_json(args.lang)})
    else:
        print(" · ".join(shown(part, args.lang) for part in (saved.name, saved.customer, saved.note) if part))
        for remark in saved.remarks(answer, args.db):
            print(shown(remark, args.lang))
        print()
        if isinstance(answer, Calculation):
            print_calculation(answer, args.lang)
        else:
            print_selection(answer, args.lang, {})
    if isinstance(answer, Calculation):
        return 1 if answer.verdict == "fail" else 0
    return 0 if answer.candidates else 1


def _export(args: argparse.Namespace, saved: SavedWork) -> None:
    """Write the work's input file, and beside it any uploaded table, such as a bench log."""
    path = Path(args.file)
    keys = {}
    files = {}
    for key, value in saved.question.inputs.items():
        if isinstance(value, Upload):
            beside = path.with_name(f"{path.stem}-{key}{Path(value.name).suffix}")
            files[str(beside)] = value.content
            keys[key] = beside.name
        elif value not in (None, ""):
            keys[key] = value
    files[args.file] = tomli_w.dumps(keys).encode()
    for name, content in files.items():
        write_whole(name, content)
    print_outcome(args, {"files": list(files)}, tr("Wrote {file}").format(file=Text.join(files)))
