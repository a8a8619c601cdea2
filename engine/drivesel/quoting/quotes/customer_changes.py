"""Changes or removes a kept customer, so that the quotations that name them follow."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from sqlmodel import Session, col, or_, select

from drivesel.quoting.fields import folded
from drivesel.quoting.parties import customers
from drivesel.quoting.parties.model import Customer
from drivesel.quoting.quotes import store
from drivesel.quoting.records import Where
from drivesel.quoting.tables import QuotationRow
from drivesel.storage import open_database


def update_customer(
    name: str, changes: Mapping[str, object], *, author: str, version: int | None = None, db: Where = None
) -> customers.KeptCustomer:
    """Change a kept customer. Keys left out stay as they are; an empty value clears one."""
    with open_database(db).write() as session:
        before = customers.take_out(session, name, version)
        after = customers.put_back(session, before, changes, author)
        if after.customer.name != before.customer.name:
            _change_in_quotations(
                session, before.customer, lambda given: replace(given, name=after.customer.name), author
            )
        return after


def remove_customer(name: str, *, author: str, version: int | None = None, db: Where = None) -> None:
    """Remove a customer from the address book. Their quotations keep the details."""
    with open_database(db).write() as session:
        kept = customers.take_out(session, name, version).customer
        _change_in_quotations(session, kept, lambda given: customers.laid_over(kept, given), author)


def _change_in_quotations(
    session: Session, kept: Customer, change: Callable[[Customer], Customer], author: str
) -> None:
    """Apply `change` to the customer of each quotation that names the `kept` one.

    An issued quotation prints its own copy of the details, but its next revision starts from these.
    """
    names = set(map(folded, kept.name))
    has_a_name = or_(*(col(QuotationRow.words).contains(name, autoescape=True) for name in names))
    query = select(QuotationRow).where(has_a_name, QuotationRow.status != "superseded")
    for row in session.exec(query).all():
        content = store.read_content(row)
        if names & set(map(folded, content.header.customer.name)):
            header = replace(content.header, customer=change(content.header.customer))
            store.set_content(session, row, replace(content, header=header))
            session.add(row)
            if row.status == "draft":
                store.record(session, row, "customer changed", author)
