"""Keeps quotations: numbers them, reads them back, lists them and records who changed them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Any, Protocol

from sqlmodel import Session, col, select
from typing_extensions import TypedDict

from drivesel.core.errors import ConflictError, NotFoundError, quoted
from drivesel.core.fields import Choice, is_blank
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import folded
from drivesel.quoting.money import minor_digits, money_text, percent_text, written_decimals
from drivesel.quoting.parties.customers import with_kept_details
from drivesel.quoting.parties.seller import Profile, read_profile
from drivesel.quoting.quotes.model import STATUSES, Content, Letter
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.quotes.repricing import find_newer_prices
from drivesel.quoting.quotes.request import UNRECORDED
from drivesel.quoting.records import Page, Where, check_version, containing, dump, load, next_number, page
from drivesel.quoting.tables import QuotationEventRow, QuotationRow, now, utc_text
from drivesel.storage import open_database


@dataclass(frozen=True)
class _Headline:
    """Holds what the list of quotations shows of one. It is stored apart, as the content is slow to read."""

    customer: Text
    subject: Text | None
    reference: str
    currency: str
    total: str | None
    dated: date | None
    tax_rate: str = ""


class _ListedRow(Protocol):
    """Has the columns of a `QuotationRow` that the list of quotations reads."""

    number: str
    status: str
    summary: str
    valid_until: date | None
    author: str
    created_at: datetime


class QuotationEventJson(TypedDict):
    number: str
    version: int
    action: str
    note: str
    author: str
    at: str


class QuotationSummaryJson(TypedDict):
    number: str
    status: str
    customer: str
    subject: str | None
    reference: str
    currency: str
    total: str | None
    date: str
    valid_until: str | None
    author: str
    tax_rate: str


@dataclass(frozen=True)
class Summary:
    """A summary is a row of the list of quotations.

    `total` is a decimal string, or None while a price is lacking.
    """

    number: str
    status: str
    customer: Text
    subject: Text | None
    reference: str
    currency: str
    total: str | None
    date: str
    valid_until: str | None
    author: str
    tax_rate: str

    def to_json(self, lang: str = "en") -> QuotationSummaryJson:
        return {
            "number": self.number,
            "status": self.status,
            "customer": self.customer.get(lang),
            "subject": None if self.subject is None else self.subject.get(lang),
            "reference": self.reference,
            "currency": self.currency,
            "total": self.total,
            "date": self.date,
            "valid_until": self.valid_until,
            "author": self.author,
            "tax_rate": self.tax_rate,
        }


def get_quotation(number: str, db: Where = None) -> Quotation:
    with open_database(db).read() as session:
        quotation = read_quotation(session, require_row(session, number))
    return with_newer_prices(quotation, db)


def with_newer_prices(quotation: Quotation, db: Where) -> Quotation:
    """Add the list prices that have moved since a draft was priced. Call it outside a transaction."""
    if quotation.status != "draft":
        return quotation
    return replace(quotation, newer_prices=find_newer_prices(quotation, open_database(db)))


def list_quotations(
    search: str = "", *, status: str | None = None, limit: int = 50, offset: int = 0, db: Where = None
) -> Page[Summary]:
    """List the newest first. Each word of `search` must be in the number, heading or lines."""
    row = QuotationRow
    conditions = containing(col(row.words), search)
    if not is_blank(status):
        status = Choice("status", tr("Status"), STATUSES).read(status)
        has_lapsed = (col(row.status) == "issued") & (col(row.valid_until) < date.today())
        is_marked = (col(row.status) == status) & ~has_lapsed
        conditions.append(is_marked | has_lapsed if status == "expired" else is_marked)
    # SQLModel's `select` has type annotations for four columns at most.
    columns: Any = (row.number, row.status, row.summary, row.valid_until, row.author, row.created_at)
    query = select(*columns).where(*conditions).order_by(col(row.place).desc())
    with open_database(db).read() as session:
        return page(session, query, limit, offset, _summary)


def history(number: str, db: Where = None) -> list[QuotationEventJson]:
    """List who did what to a quotation and its other revisions, oldest first."""
    with open_database(db).read() as session:
        revision_of = {row.number: row.revision for row in revisions(session, require_row(session, number))}
        query = select(QuotationEventRow).where(col(QuotationEventRow.number).in_(revision_of))
        events = list(session.exec(query))
    events.sort(key=lambda event: (utc_text(event.made_at), revision_of[event.number], event.version))
    return [_event_json(event) for event in events]


def _event_json(event: QuotationEventRow) -> QuotationEventJson:
    return {
        "number": event.number,
        "version": event.version,
        "action": event.action,
        "note": event.note,
        "author": event.author,
        "at": utc_text(event.made_at),
    }


def require_row(session: Session, number: str) -> QuotationRow:
    row = session.get(QuotationRow, folded(number).upper())
    if row is None:
        raise NotFoundError(tr("there is no quotation {n}.").format(n=quoted(number)))
    return row


def require_draft(session: Session, number: str, version: int | None) -> QuotationRow:
    """Return a draft's row. Raise ConflictError if it is no longer a draft, or `version` is stale."""
    row = require_row(session, number)
    if row.status != "draft":
        message = tr("{number} is {status}, and only a draft can be changed or issued.{hint}")
        drafts = [other.number for other in revisions(session, row) if other.status == "draft"]
        hint = tr(" Make a revision of it.")
        if drafts:
            hint = tr(" Its draft revision is {n}.").format(n=drafts[0])
        raise ConflictError(message.format(number=row.number, status=STATUSES[status_now(row)], hint=hint))
    check_version(row.number, row.version, version)
    return row


def revisions(session: Session, row: QuotationRow) -> list[QuotationRow]:
    """List the original quotation and all its revisions, in order."""
    query = select(QuotationRow).where(QuotationRow.stem == row.stem, QuotationRow.sequence == row.sequence)
    return list(session.exec(query.order_by(col(QuotationRow.revision))))


def last_not_cancelled(rows: Sequence[QuotationRow]) -> QuotationRow | None:
    return next((row for row in reversed(rows) if row.status != "cancelled"), None)


def status_now(row: _ListedRow) -> str:
    """Return today's status: an issued quotation expires by itself when its last day has passed."""
    has_lapsed = row.valid_until is not None and row.valid_until < date.today()
    return "expired" if row.status == "issued" and has_lapsed else row.status


def read_content(row: QuotationRow) -> Content:
    """Read the stored content. An older record shows its currency's decimals only in its amounts."""
    content = load(Content, row.content)
    if content.header.digits != UNRECORDED:
        return content
    amount = next((line.amount for line in content.lines if line.amount is not None), None)
    digits = minor_digits(content.header.currency) if amount is None else written_decimals(amount)
    return replace(content, header=replace(content.header, digits=digits))


def read_quotation(session: Session, row: QuotationRow, content: Content | None = None) -> Quotation:
    """Read a whole quotation. Pass its `content` if that is at hand, as a long one is slow to read."""
    content = content or read_content(row)
    profile = read_profile(session, content.letter.seller_version if content.letter else None)
    earlier = revisions(session, row)[: row.revision] if row.revision else []
    replaced = last_not_cancelled(earlier)
    return Quotation(
        number=row.number,
        revision=row.revision,
        status=status_now(row),
        version=row.version,
        header=content.header,
        lines=content.lines,
        totals=content.totals,
        letter=content.letter or todays_letter(session, content, profile, row.author),
        author=row.author,
        replaces=replaced.number if replaced else None,
        logo=profile.logo,
    )


def todays_letter(session: Session, content: Content, profile: Profile, author: str) -> Letter:
    """Return the dates and parties that a draft would have if it were issued today."""
    header = content.header
    today = date.today()
    days = profile.seller.valid_days if header.valid_days is None else header.valid_days
    customer = with_kept_details(session, header.customer)
    salesperson = header.prepared_by or profile.seller.salesperson or author
    last_day = header.valid_until or today + timedelta(days)
    return Letter(
        dated=today,
        valid_until=last_day,
        customer=customer,
        seller=profile.seller,
        seller_version=profile.version,
        salesperson=salesperson,
    )


def add_draft(
    session: Session, content: Content, author: str, follows: QuotationRow | None = None
) -> QuotationRow:
    """Store a draft under the next number, or as the revision that `follows` another.

    The number is taken in the transaction that stores the draft, so none is lost or repeated.
    """
    if follows:
        stem = follows.stem
        sequence = follows.sequence
        revision = follows.revision + 1
    else:
        stem = f"{read_profile(session).seller.number_prefix}{date.today().year}"
        revision = 0
        sequence = next_number(session, QuotationRow.sequence, QuotationRow.stem == stem)
    row = QuotationRow(
        number=f"{stem}-{sequence:04}" + (f"-R{revision}" if revision else ""),
        stem=stem,
        sequence=sequence,
        revision=revision,
        place=next_number(session, QuotationRow.place),
        status="draft",
        version=0,
        content="",
        summary="",
        words="",
        author=author,
        created_at=now(),
    )
    set_content(session, row, content)
    record(session, row, "created", author)
    return row


def set_content(session: Session, row: QuotationRow, content: Content) -> None:
    """Put the content in the row, with the columns that lists and searches read. `record` saves the row."""
    header = content.header
    letter = content.letter
    customer = letter.customer if letter else with_kept_details(session, header.customer)
    headline = _Headline(
        customer=customer.name,
        subject=header.subject,
        reference=header.reference,
        currency=header.currency,
        total=money_text(content.totals.total, header.digits) if content.totals else None,
        dated=letter.dated if letter else None,
        tax_rate=percent_text(header.tax_rate),
    )
    row.content = dump(content)
    row.summary = dump(headline)
    row.valid_until = letter.valid_until if letter else None
    row.words = _search_words(row.number, customer.name, content)


def _search_words(number: str, customer_name: Text, content: Content) -> str:
    """Join the texts by which a search finds a quotation. Unpacking a `Text` gives every language."""
    header = content.header
    words = [number, *customer_name, *header.customer.name, *(header.subject or ()), header.reference]
    for line in content.lines:
        duty = line.request.duty or {}
        words += [
            *line.title,
            *(part.stock_code for part in line.parts),
            *(line.request.description or ()),
            str(duty.get("name", "")),
        ]
    return folded(" ".join(dict.fromkeys(words)))


def record(session: Session, row: QuotationRow, action: str, author: str, note: str = "") -> None:
    """Save the row as its next version, with who changed it."""
    row.version += 1
    session.add(row)
    session.flush()
    event = QuotationEventRow(
        number=row.number, version=row.version, action=action, note=note, author=author, made_at=now()
    )
    session.add(event)


def _summary(row: _ListedRow) -> Summary:
    headline = load(_Headline, row.summary)
    day_created = utc_text(row.created_at).partition("T")[0]
    return Summary(
        number=row.number,
        status=status_now(row),
        customer=headline.customer,
        subject=headline.subject,
        reference=headline.reference,
        currency=headline.currency,
        total=headline.total,
        date=headline.dated.isoformat() if headline.dated else day_created,
        valid_until=row.valid_until.isoformat() if row.valid_until else None,
        author=row.author,
        tax_rate=headline.tax_rate,
    )
