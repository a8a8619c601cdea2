"""Writes and edits draft quotations, and revises issued ones.

Mappings have the keys of a quote file. A line may name a duty file only when `folder` is given.
`version` is the one that the caller last read: if it is stale, ConflictError is raised.
Lines are numbered from 1.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from drivesel.core.errors import ConflictError, InputError, Problem
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.parties.seller import get_profile
from drivesel.quoting.quotes import alternatives, store
from drivesel.quoting.quotes.line_edits import edited_line, new_line
from drivesel.quoting.quotes.line_prices import price_line
from drivesel.quoting.quotes.lines import LineMaker, total_up
from drivesel.quoting.quotes.model import Content, Line, NotQuotableError, line_at
from drivesel.quoting.quotes.part_names import part_named
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.quotes.repricing import book_for
from drivesel.quoting.quotes.request import MAX_LINES, Header, read_header, read_lines
from drivesel.quoting.records import Where
from drivesel.storage import Database, open_database

# The keys of a quote file, or of a part of one, before they are checked.
Keys = Mapping[str, object]


def create_quotation(
    keys: Keys,
    *,
    author: str,
    folder: Path | None = None,
    must_be_issuable: bool = False,
    may_pass_ceiling: bool = False,
    db: Where = None,
) -> Quotation:
    """Select, price and keep a draft under the next number.

    With `must_be_issuable`, a draft that could not be issued is refused and takes no number.
    """
    database = open_database(db)
    content = _new_content(keys, folder, database)
    with database.write() as session:
        row = store.add_draft(session, content, author)
        quotation = store.read_quotation(session, row, content)
        if must_be_issuable and (problems := quotation.obstacles(may_pass_ceiling)):
            raise NotQuotableError(problems)
        return quotation


def replace_draft(
    number: str,
    keys: Keys,
    *,
    author: str,
    version: int | None = None,
    folder: Path | None = None,
    db: Where = None,
) -> Quotation:
    """Give a draft a whole new content. What it already quoted keeps its drive and its prices."""

    def change(old: Content, database: Database) -> Content:
        return _new_content(keys, folder, database, old)

    return _edit(number, version, author, "edited", db, change)


def update_header(
    number: str, changes: Keys, *, author: str, version: int | None = None, db: Where = None
) -> Quotation:
    """Change keys other than the lines; an empty value clears one."""

    def change(old: Content, database: Database) -> Content:
        return _with_header(old, changes, database)

    return _edit(number, version, author, "edited", db, change)


def add_line(
    number: str, line: Keys, *, author: str, version: int | None = None, db: Where = None
) -> Quotation:
    def change(old: Content, database: Database) -> Content:
        if len(old.lines) >= MAX_LINES:
            raise InputError(tr("may number at most {n}.").format(n=MAX_LINES), "lines")
        added = new_line(old.header, line, len(old.lines) + 1, database)
        return total_up(old.header, [*old.lines, added])

    return _edit(number, version, author, "line added", db, change)


def edit_line(
    number: str, position: int, changes: Keys, *, author: str, version: int | None = None, db: Where = None
) -> Quotation:
    return edit_lines(number, {position: changes}, author=author, version=version, db=db)


def edit_lines(
    number: str,
    changes: Mapping[int, Keys],
    *,
    author: str,
    header_changes: Keys | None = None,
    version: int | None = None,
    db: Where = None,
) -> Quotation:
    """Change several lines, and the header with them. Keys left out stay; an empty value clears one."""

    def change(old: Content, database: Database) -> Content:
        content = _with_lines(old, changes, database)
        return _with_header(content, header_changes, database) if header_changes else content

    return _edit(number, version, author, "line edited" if changes else "edited", db, change)


def edit_part(
    number: str,
    position: int,
    part: str,
    changes: Keys,
    *,
    author: str,
    version: int | None = None,
    db: Where = None,
) -> Quotation:
    """Change the keys of one part of a line, which is named by its designation, its kind or its number."""

    def change(old: Content, database: Database) -> Content:
        line = line_at(old.lines, position)
        parts = changed_parts(line, {part_named(line, part): changes})
        return _with_lines(old, {position: {"parts": parts}}, database)

    return _edit(number, version, author, "line edited", db, change)


def changed_parts(line: Line, changes: Mapping[str, Keys]) -> JsonObject:
    """Return the line's `parts` key with the changes laid over it. They are by each part's designation."""
    parts = to_mapping(line.request).get("parts", {})
    for designation, keys in changes.items():
        parts[designation] = parts.get(designation, {}) | dict(keys)
    return parts


def remove_line(
    number: str, position: int, *, author: str, version: int | None = None, db: Where = None
) -> Quotation:
    def change(old: Content, _: Database) -> Content:
        return total_up(old.header, alternatives.without_line(old.lines, position))

    return _edit(number, version, author, "line removed", db, change)


def pick_alternative(
    number: str, position: int, *, author: str, version: int | None = None, db: Where = None
) -> Quotation:
    """Put an alternative line in the total. The line that it replaces becomes an alternative to it."""

    def change(old: Content, _: Database) -> Content:
        return total_up(old.header, alternatives.with_picked(old.lines, position))

    return _edit(number, version, author, "alternative picked", db, change)


def refresh_draft(number: str, *, author: str, version: int | None = None, db: Where = None) -> Quotation:
    """Select and price every line again, from today's catalogue and price lists."""

    def change(old: Content, database: Database) -> Content:
        maker = LineMaker(old.header, database, drop_unknown_parts=True)
        return total_up(old.header, maker.lines([line.request for line in old.lines]))

    return _edit(number, version, author, "refreshed", db, change)


def reprice_draft(
    number: str, position: int | None = None, *, author: str, version: int | None = None, db: Where = None
) -> Quotation:
    """Take today's list prices, on one line or on all. The drives stay as they are."""

    def change(old: Content, database: Database) -> Content:
        book = book_for(old.header, database, old.lines)
        lines = list(old.lines)
        positions = range(1, len(lines) + 1) if position is None else [position]
        for repriced in positions:
            lines[repriced - 1] = price_line(line_at(old.lines, repriced), book)
        return total_up(old.header, lines)

    return _edit(number, version, author, "repriced", db, change)


def revise_quotation(
    number: str, keys: Keys | None = None, *, author: str, folder: Path | None = None, db: Where = None
) -> Quotation:
    """Make a draft that follows an issued quotation: a copy of it, or else one made from `keys`."""
    database = open_database(db)
    with database.read() as session:
        old = store.read_content(store.require_row(session, number))
    if keys is None:
        content = replace(old, letter=None)
    else:
        content = _new_content({"language": old.header.language, **keys}, folder, database, old)
    with database.write() as session:
        row = store.require_row(session, number)
        revisions = store.revisions(session, row)
        latest = store.last_not_cancelled(revisions) or row
        if latest.status == "draft":
            message = tr("{n} is still a draft: edit that instead.")
            raise ConflictError(message.format(n=latest.number))
        if latest.number != row.number:
            message = tr("{n} is the latest revision: revise that instead.")
            raise ConflictError(message.format(n=latest.number))
        added = store.add_draft(session, content, author, revisions[-1])
        draft = store.read_quotation(session, added, content)
    return store.with_newer_prices(draft, database)


def _new_content(keys: Keys, folder: Path | None, db: Database, earlier: Content | None = None) -> Content:
    """Read, select and price a whole quote file. What `earlier` quoted keeps its drive and its prices."""
    header = read_header(keys, get_profile(db).seller, earlier.header if earlier else None)
    requests = read_lines(keys, header.currency, folder)
    return total_up(header, LineMaker(header, db, earlier).lines(requests))


def _with_lines(old: Content, changes: Mapping[int, Keys], db: Database) -> Content:
    """Apply each line's changes, and report the faults of all of them together."""
    lines = list(old.lines)
    problems: list[Problem] = []
    for position, keys in changes.items():
        before = line_at(old.lines, position)
        try:
            lines[position - 1] = edited_line(old.header, before, keys, position, db)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return total_up(old.header, lines)


def _with_header(old: Content, changes: Keys, db: Database) -> Content:
    """Apply changes to the header. The lines are priced again only if the basis of their prices changes."""
    if "lines" in changes:
        raise InputError(tr("cannot be changed here."), "lines")
    before = old.header
    header = read_header(to_mapping(before) | dict(changes), get_profile(db).seller, before)
    if _changes_meaning_of_amounts(old, header, changes):
        message = tr(
            "The currency and tax_included cannot change while the draft has amounts typed in: "
            "they would change their meaning. Remove them first."
        )
        raise InputError(message)
    if _price_basis(header) == _price_basis(before):
        return total_up(header, old.lines)
    maker = LineMaker(header, db, old, drop_unknown_parts=True)
    return total_up(header, maker.lines([line.request for line in old.lines]))


def _price_basis(header: Header) -> tuple[object, ...]:
    return header.currency, header.tax_included, header.tax_within, header.price_list


def _changes_meaning_of_amounts(old: Content, header: Header, changes: Keys) -> bool:
    """Tell whether a typed amount would be read in another currency, or on another tax basis."""
    requests = [line.request for line in old.lines]
    has_other_currency = header.currency != old.header.currency
    if has_other_currency and any(request.has_typed_cost for request in requests):
        return True
    if not has_other_currency and header.tax_included == old.header.tax_included:
        return False
    keeps_sum_taken_off = bool(header.discount_amount) and "discount_amount" not in changes
    return keeps_sum_taken_off or any(request.has_typed_money for request in requests)


def _edit(
    number: str,
    version: int | None,
    author: str,
    action: str,
    db: Where,
    change: Callable[[Content, Database], Content],
) -> Quotation:
    """Apply `change` to a draft's content, and record that as `action`.

    Selecting and pricing happen outside the write, which then checks that the draft is as it was read.
    """
    database = open_database(db)
    with database.read() as session:
        row_as_read = store.require_draft(session, number, version)
    content = change(store.read_content(row_as_read), database)
    with database.write() as session:
        row = store.require_draft(session, number, row_as_read.version)
        store.set_content(session, row, content)
        store.record(session, row, action, author)
        draft = store.read_quotation(session, row, content)
    return store.with_newer_prices(draft, database)
