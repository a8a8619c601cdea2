"""Runs `drivesel price`, which imports, shows and changes price lists."""

import argparse
from collections.abc import Sequence
from typing import TYPE_CHECKING

from drivesel.cli.common import add_action, print_json, print_table, shown
from drivesel.cli.quoting import price_match
from drivesel.cli.quoting.options import (
    Actions,
    Outcome,
    add_author,
    add_detail_flags,
    add_paging,
    author,
    details,
    say_how_many,
    to_the_minute,
)
from drivesel.core.errors import InputError, quoted
from drivesel.core.files import read_bytes, write_whole
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr, tr_in
from drivesel.quoting.lead_times import days_text
from drivesel.quoting.pricing.price_keys import PRICE

if TYPE_CHECKING:
    from drivesel.quoting.pricing.price_lists import PriceImport, PriceJson
    from drivesel.quoting.pricing.unmatched import UnmatchedItemJson

_PRICE_COLUMNS = {
    "id": tr("Id"),
    "item": tr("Item"),
    "stock_code": tr("Stock code"),
    "applies_to": tr("For"),
    "currency": tr("Currency"),
    "unit_price": tr_in("price", "Unit price"),
    "price_with_tax": tr("With tax"),
    "unit": tr("Sold by"),
    "cost": tr("Cost without tax"),
    "min_quantity": tr("From qty"),
    "valid_from": tr("Valid from"),
    "valid_to": tr("Valid to"),
    "lead_time_days": tr("Days"),
    "price_list": tr("List"),
    "set_at": tr("Set (UTC)"),
    "set_by": tr_in("price", "By"),
    "removed_at": tr("Until"),
}
_MOST_UNMATCHED = 20
_IF_WRONG = tr(
    "If an assumption below is wrong, import again with --answer scale=1000, per=100 or tax=included."
)
_SAMPLE = tr(" They are sample prices: quotations that use them are stamped.")


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    _add_import(actions)
    _add_list_actions(actions)
    _add_single_price_actions(actions)
    price_match.add_actions(actions)


def _add_import(actions: Actions) -> None:
    load = add_action(actions, "import", "import a price list, replacing any list of the same name")
    load.add_argument("file", help="an XLSX, XLS or CSV file")
    load.add_argument("--name", help="the list's name (default: the file's)")
    load.add_argument("--currency", metavar="CODE", help="for a file that does not say")
    load.add_argument("--tax-rate", metavar="RATE", help="for prices with tax, where the file does not say")
    load.add_argument("--sample", action="store_true", help="stamp quotations that use these prices")
    load.add_argument("--dry-run", action="store_true", help="check the file and save nothing")
    load.add_argument("--sheet", help="read only this sheet")
    load.add_argument("--encoding", help="a CSV file's encoding, such as gbk")
    load.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    load.add_argument("--map", action="append", default=[], metavar="HEADER=COLUMN", help="or HEADER=ignore")
    load.add_argument(
        "--mark",
        action="append",
        default=[],
        metavar="CELLS=ROLE",
        help="correct the layout, as in 2:3=header or S:T=ignore",
    )
    load.add_argument(
        "--fresh", action="store_true", help="do without what the list keeps from its last file"
    )
    load.add_argument(
        "--answer",
        action="append",
        default=[],
        metavar="QUESTION=READING",
        help="answer a question of the import; for a file that does not say, also scale=1000, per=100 or "
        "tax=included",
    )
    add_author(load)


def _add_list_actions(actions: Actions) -> None:
    add_action(actions, "lists", "show the price lists in force")
    browse = add_action(actions, "list", "list and search prices")
    add_paging(browse)
    browse.add_argument("--name", help="only this price list")
    export = add_action(actions, "export", "write a list as XLSX or CSV")
    export.add_argument("name")
    template = add_action(actions, "template", "write a list of every catalogue unit, to fill in")
    for writing in (export, template):
        target = writing.add_mutually_exclusive_group(required=True)
        target.add_argument("file", nargs="?", help="an .xlsx or .csv file")
        target.add_argument("-o", dest="output", metavar="FILE", help="the same")
    remove = add_action(actions, "remove", "remove a price list")
    remove.add_argument("name")
    add_author(remove)


def _add_single_price_actions(actions: Actions) -> None:
    single = add_action(actions, "set", "add or change one price")
    single.add_argument("item", help="a designation, a stock code, or the code of an option or accessory")
    single.add_argument("unit_price", nargs="?", metavar="PRICE", help="without tax")
    add_detail_flags(single, PRICE, "item", "unit_price")
    single.add_argument("--id", help="change this price, as `price list` shows it; ITEM may then rename it")
    add_author(single)
    unset = add_action(actions, "unset", "withdraw one price")
    unset.add_argument("id", help="as `price list` shows it")
    add_author(unset)
    add_action(actions, "history", "show every price that an item has had").add_argument("item")
    add_action(actions, "unmatched", "list the prices that match no catalogue unit, with suggestions")


def run(args: argparse.Namespace) -> int:
    actions = {
        "import": _import,
        "lists": _lists,
        "list": _list,
        "export": _write,
        "template": _write,
        "remove": _remove,
        "set": _set,
        "unset": _unset,
        "history": _history,
        "unmatched": _unmatched,
        **price_match.ACTIONS,
    }
    outcome = actions[args.action](args)
    if args.json:
        print_json(outcome.result)
    elif outcome.message:
        print(shown(outcome.message, args.lang))
    return 0


def _import(args: argparse.Namespace) -> Outcome:
    from drivesel.tabular.problem_kinds import each_kind_once

    try:
        imported = _import_file(args)
    except InputError as error:
        if args.json:
            raise
        raise InputError(each_kind_once(error.problems, by_words=True)) from None
    if not args.json:
        _print_import(imported, args.lang)
    return Outcome(imported.to_json(args.lang), imported.basis.line)


def _import_file(args: argparse.Namespace) -> "PriceImport":
    from drivesel.quoting.pricing.price_lists import import_prices
    from drivesel.tabular import MAX_FILE_BYTES, TableLayout, read_answers
    from drivesel.tabular.layout.marks import with_typed_marks

    for pair in args.map:
        if "=" not in pair:
            message = tr("{pair} must look like HEADER=COLUMN.")
            raise InputError(message.format(pair=quoted(pair)), "--map")
    return import_prices(
        read_bytes(args.file, MAX_FILE_BYTES),
        args.file,
        author=author(args),
        name=args.name,
        currency=args.currency,
        tax_rate=args.tax_rate,
        sample=args.sample,
        dry_run=args.dry_run,
        answers=read_answers(args.answer, "--answer"),
        db=args.db,
        mapping=dict(pair.rsplit("=", 1) for pair in args.map),
        layout=with_typed_marks(TableLayout(), args.mark, "--mark"),
        fresh=args.fresh,
        sheet=args.sheet,
        encoding=args.encoding,
        decimal=args.decimal,
    )


def _print_import(imported: "PriceImport", lang: str) -> None:
    for note in imported.notes:
        print(shown(note.describe(lang), lang))
    misspelt = [item.to_json() for item in imported.unmatched if item.suggestions and not item.linkable]
    _print_unmatched(misspelt[:_MOST_UNMATCHED], lang)
    print(shown(_import_summary(imported), lang))
    print(f"\n{imported.understood.title.get(lang)}")
    print_table(imported.understood.header, imported.understood.rows, lang)
    print()
    if set(imported.basis.assumed) - {"currency"}:
        print(shown(_IF_WRONG, lang))


def _import_summary(imported: "PriceImport") -> Text:
    if imported.saved:
        sentences = [tr("Imported {n} prices in {currencies} as '{name}'.")]
    else:
        sentences = [tr("Read {n} prices in {currencies}. Nothing was saved.")]
    if imported.replaced:
        sentences.append(tr(" They replace the list's {old} earlier prices."))
    if imported.sample:
        sentences.append(_SAMPLE)
    return Text.join(sentences, en="", zh="").format(
        n=imported.prices,
        currencies=Text.join(imported.currencies),
        name=imported.name,
        old=imported.replaced,
    )


def _lists(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.price_lists import price_lists

    lists = price_lists(args.db)
    if not args.json:
        header = [tr("Name"), tr("Prices"), tr("Currency")]
        header += [tr("Imported"), tr_in("price", "By"), Text.of("")]
        rows = [
            [
                listed["name"],
                listed["prices"],
                " ".join(listed["currencies"]),
                listed["imported_at"].partition("T")[0],
                listed["author"],
                tr("sample") if listed["sample"] else "",
            ]
            for listed in lists
        ]
        print_table(header, rows, args.lang)
    return Outcome(lists)


def _list(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.price_lists import list_prices

    page = list_prices(
        " ".join(args.search), name=args.name, limit=args.limit, offset=args.offset, db=args.db
    )
    if not args.json:
        _print_prices(page.items, args.lang)
        say_how_many(len(page.items), page.total, args.lang)
    return Outcome(page.items)


def _print_prices(prices: "Sequence[PriceJson]", lang: str) -> None:
    """Print prices as a table, without the columns that are empty in every row."""
    cells = [_price_cells(price) for price in prices]
    keys = [key for key in _PRICE_COLUMNS if key == "item" or any(row.get(key) for row in cells)]
    header = [_PRICE_COLUMNS[key] for key in keys]
    print_table(header, [[row.get(key) for key in keys] for row in cells], lang)


def _price_cells(price: "PriceJson") -> JsonObject:
    """Return a price's JSON with some values put into words. Only a past price has the two times."""
    cells: JsonObject = dict(price)
    if price["on_request"]:
        cells["unit_price"] = tr("on request")
    if price["lead_time_days"] is not None:
        cells["lead_time_days"] = days_text((cells["lead_time_min_days"], price["lead_time_days"]))
    for key in ("set_at", "removed_at"):
        if cells.get(key):
            cells[key] = to_the_minute(cells[key])
    return cells


def _print_unmatched(unmatched: "Sequence[UnmatchedItemJson]", lang: str) -> None:
    rows = []
    for item in unmatched:
        wording = tr("several units: {names}") if item["ambiguous"] else Text.of("{names}")
        names = "; ".join(item["suggestions"]) or "–"
        rows.append((item["item"], wording.format(names=names)))
    if rows:
        print_table((tr("Matches no unit"), tr("Did you mean")), rows, lang)


def _set(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.single_prices import edit_price, set_price
    from drivesel.quoting.pricing.unmatched import find_unmatched
    from drivesel.stock.items import ListedItem

    keys = details(args, PRICE)
    if args.id:
        price = edit_price(args.id, keys, author=author(args), db=args.db)
    else:
        price = set_price(keys, author=author(args), db=args.db)
    if not args.json:
        _print_prices([price], args.lang)
        unmatched = find_unmatched([ListedItem.of(price)], args.db)
        _print_unmatched([item.to_json() for item in unmatched if item.suggestions], args.lang)
    return Outcome(price)


def _unset(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.single_prices import withdraw_price

    price = withdraw_price(args.id, author=author(args), db=args.db)
    return Outcome(price, tr("Removed {name}.").format(name=price["item"]))


def _history(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.single_prices import price_history

    history = price_history(args.item, args.db)
    if not history:
        return Outcome(history, tr("It has never had a price."))
    if not args.json:
        _print_prices(history, args.lang)
    return Outcome(history)


def _unmatched(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.unmatched import unmatched_prices

    unmatched = unmatched_prices(args.db)
    if not unmatched:
        return Outcome(unmatched, tr("Every drive's price matches a unit."))
    if not args.json:
        with_ids = [item.copy() for item in unmatched]
        for item in with_ids:
            item["item"] += f" [{item['id']}]"
        _print_unmatched(with_ids, args.lang)
    return Outcome(unmatched)


def _remove(args: argparse.Namespace) -> Outcome:
    from drivesel.quoting.pricing.price_lists import remove_price_list

    remove_price_list(args.name, author=author(args), db=args.db)
    return Outcome({"removed": args.name}, tr("Removed {name}.").format(name=args.name))


def _write(args: argparse.Namespace) -> Outcome:
    """Write a list's export or the template, in the form that the file's name ends in."""
    from drivesel.quoting.pricing.price_sheets import export_prices, price_template

    args.file = args.file or args.output
    form = args.file.rpartition(".")[2].lower()
    if form not in ("xlsx", "csv"):
        raise InputError(tr("must end in .xlsx or .csv."), file=args.file)
    if args.action == "export":
        write_whole(args.file, export_prices(args.name, form, args.lang, args.db))
    else:
        write_whole(args.file, price_template(form, args.lang, args.db))
    return Outcome({"file": args.file}, tr("Wrote {file}.").format(file=args.file))
