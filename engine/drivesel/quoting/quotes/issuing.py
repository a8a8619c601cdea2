"""Issues a quotation, which fixes it for good, and gives its documents."""

from dataclasses import replace

from sqlmodel import Session

from drivesel.core.errors import ConflictError, Problem
from drivesel.core.text import tr
from drivesel.quoting.quotes import store
from drivesel.quoting.quotes.lines import LineMaker, total_up
from drivesel.quoting.quotes.model import Content, Drive, Line, NotQuotableError, QuotedStage
from drivesel.quoting.quotes.notices import newer_price
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.quotes.repricing import find_newer_prices
from drivesel.quoting.records import Where
from drivesel.quoting.tables import QuotationPdfRow, QuotationRow
from drivesel.reports import quotation as document
from drivesel.storage import Database, open_database


def issue_quotation(
    number: str,
    *,
    author: str,
    version: int | None = None,
    language: str | None = None,
    default_language: str = "en",
    keep_prices: bool = False,
    may_pass_ceiling: bool = False,
    db: Where = None,
) -> Quotation:
    """Check the draft against today's catalogue and prices, then keep it and its PDF in one transaction.

    A price that was lacking is filled in. NotQuotableError is raised if one still lacks, if a rating is no
    longer what the draft shows, or if a list price has moved and `keep_prices` does not settle it.
    `may_pass_ceiling` allows a discount above the seller's ceiling, as an admin may.
    """
    database = open_database(db)
    with database.read() as session:
        draft = store.read_quotation(session, store.require_draft(session, number, version))
    as_drafted = Content(draft.header, draft.lines, draft.totals)
    header = replace(draft.header, language=_language(draft, language, default_language))
    maker = LineMaker(header, database, as_drafted, recheck=True, drop_unknown_parts=True)
    lines = maker.lines([line.request for line in draft.lines])
    content = replace(total_up(header, lines), letter=draft.letter)
    final = replace(draft, status="issued", header=header, lines=content.lines, totals=content.totals)
    problems = final.obstacles(may_pass_ceiling) or _changes_since(draft.lines, final.lines)
    if not problems and not keep_prices:
        problems = _moved_prices(draft, database)
    if problems:
        raise NotQuotableError(problems)
    # Rendering takes seconds, so it holds no lock; the version check below makes that safe.
    pdf = _pdf(final, header.language, database)
    with database.write() as session:
        row = store.require_draft(session, number, draft.version)
        _supersede_earlier_revisions(session, row, author)
        row.status = "issued"
        store.set_content(session, row, content)
        store.record(session, row, "issued", author)
        session.add(QuotationPdfRow(number=row.number, pdf=pdf))
        return store.read_quotation(session, row, content)


def quotation_pdf(
    number: str, *, language: str | None = None, default_language: str = "en", db: Where = None
) -> bytes:
    """Give the very PDF that was issued, or make a draft's, stamped as a draft."""
    database = open_database(db)
    with database.read() as session:
        quotation = store.read_quotation(session, store.require_row(session, number))
        stored = session.get(QuotationPdfRow, quotation.number)
    if stored is None:
        return _pdf(quotation, _language(quotation, language, default_language), database)
    if language not in (None, quotation.header.language):
        message = tr(
            "{n} was issued in '{issued}', and its PDF never changes. Make a revision for another language."
        )
        raise ConflictError(message.format(n=quotation.number, issued=quotation.header.language), "language")
    return stored.pdf


def quotation_html(
    number: str, *, language: str | None = None, default_language: str = "en", db: Where = None
) -> str:
    """Make a self-contained page to preview, without the annex. It needs no Pango."""
    quotation = store.get_quotation(number, db)
    return document.quotation_html(quotation, _language(quotation, language, default_language))


def quotation_xlsx(
    number: str, *, language: str | None = None, default_language: str = "en", db: Where = None
) -> bytes:
    from drivesel.reports.quotation_workbook import quotation_workbook

    quotation = store.get_quotation(number, db)
    return quotation_workbook(quotation, _language(quotation, language, default_language))


def _supersede_earlier_revisions(session: Session, row: QuotationRow, author: str) -> None:
    for earlier in store.revisions(session, row):
        if earlier.status not in ("draft", "cancelled", "superseded"):
            earlier.status = "superseded"
            store.record(session, earlier, "superseded", author, note=row.number)


def _language(quotation: Quotation, asked: str | None, default: str) -> str:
    return asked or quotation.header.language or default


def _changes_since(drafted: tuple[Line, ...], current: tuple[Line, ...]) -> list[Problem]:
    """Report each line whose price or drive is no longer what the draft shows."""
    advice = tr("{what} since the draft was written. Refresh the draft and check it.")
    problems = []
    for number, (old, new) in enumerate(zip(drafted, current, strict=True), 1):
        if old.unit_price is not None and new.unit_price not in (None, old.unit_price):
            what = tr("its price has changed from {old} to {new}").format(
                old=old.unit_price, new=new.unit_price
            )
        elif old.drive and new.drive and not _is_same_offer(old.drive, new.drive):
            what = tr("its drive, rating or verdict has changed")
        else:
            continue
        problems.append(Problem(advice.format(what=what), f"lines[{number}]"))
    return problems


def _is_same_offer(drafted: Drive, current: Drive) -> bool:
    """Tell whether a drive still has the designation, verdict and figures that the draft shows.

    Wording may change with a release, so only figures count. They are the values that read alike in every
    language.
    """
    if drafted.designation != current.designation or drafted.verdict != current.verdict:
        return False
    figures = {key: value for key, value in drafted.data.items() if len(set(value)) == 1}
    if any(current.data.get(key) != value for key, value in figures.items()):
        return False
    return all(map(_is_rated_alike, drafted.stages, current.stages))


def _is_rated_alike(drafted: QuotedStage, current: QuotedStage) -> bool:
    figures = {key: value for key, value in drafted.rating.items() if isinstance(value, float)}
    return all(current.rating.get(key) == value for key, value in figures.items())


def _moved_prices(draft: Quotation, db: Database) -> list[Problem]:
    """Report the list prices that have moved since the draft was priced, and say what to do."""
    moved = [price for price in find_newer_prices(draft, db) if price.quoted is not None]
    if not moved:
        return []
    advice = tr(
        "Take today's prices with `drivesel quote reprice`, "
        "or issue at the draft's with --keep-prices (keep_prices in the API)."
    )
    return [*(Problem(newer_price(price, draft).text) for price in moved), Problem(advice)]


def _pdf(quotation: Quotation, language: str, db: Database) -> bytes:
    if not quotation.header.annex:
        return document.quotation_pdf(quotation, language)
    from drivesel.quoting.quotes.annexes import annexes

    return document.quotation_pdf(quotation, language, annexes(quotation, language, db))
