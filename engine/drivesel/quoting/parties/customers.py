"""Keeps the address book. A quotation that names a kept customer prints their details."""

import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import cast

from sqlmodel import Session, col, select
from typing_extensions import TypedDict

from drivesel.core.errors import ConflictError, NotFoundError, quoted, suggestion
from drivesel.core.text import tr
from drivesel.quoting.fields import folded, to_mapping
from drivesel.quoting.parties.model import Customer, read_customer
from drivesel.quoting.records import Page, Where, check_version, containing, dump, load, page
from drivesel.quoting.tables import CustomerRow, now, utc_text
from drivesel.storage import open_database

# A misspelt name is compared with at most so many customers' names.
_MOST_COMPARED = 2000


class CustomerJson(TypedDict):
    """A customer in the address book. It also has every other detail that was given."""

    name: str | dict[str, str]
    id: str
    version: int
    author: str
    changed_at: str


@dataclass(frozen=True)
class KeptCustomer:
    """Holds a customer of the address book, with the record of its last change."""

    customer: Customer
    version: int
    author: str
    changed_at: str
    id: str

    def to_json(self) -> CustomerJson:
        record = {
            "id": self.id,
            "version": self.version,
            "author": self.author,
            "changed_at": self.changed_at,
        }
        return cast(CustomerJson, to_mapping(self.customer) | record)


def add_customer(details: Mapping[str, object], *, author: str, db: Where = None) -> KeptCustomer:
    customer = read_customer(details)
    with open_database(db).write() as session:
        return _save(session, customer, secrets.token_hex(8), version=1, author=author)


def take_out(session: Session, name: str, version: int | None) -> KeptCustomer:
    """Remove a customer's row. `quotes.customer_changes` calls this, and updates their quotations too."""
    row = _require(session, name)
    check_version(name, row.version, version)
    session.delete(row)
    session.flush()
    return _from_row(row)


def put_back(
    session: Session, before: KeptCustomer, changes: Mapping[str, object], author: str
) -> KeptCustomer:
    """Store again, with changes, a customer that `take_out` removed. The id stays the same."""
    customer = read_customer(to_mapping(before.customer) | dict(changes))
    return _save(session, customer, before.id, before.version + 1, author)


def get_customer(name: str, db: Where = None) -> KeptCustomer:
    with open_database(db).read() as session:
        return _from_row(_require(session, name))


def find_customer(name: str, db: Where = None) -> KeptCustomer | None:
    with open_database(db).read() as session:
        row = _find(session, name)
        return _from_row(row) if row else None


def by_id(ids: Iterable[str], db: Where = None) -> dict[str, KeptCustomer]:
    """Return those of these customers that are still in the address book, by their ids."""
    with open_database(db).read() as session:
        rows = session.exec(select(CustomerRow).where(col(CustomerRow.id).in_(set(ids))))
        return {row.id: _from_row(row) for row in rows}


def list_customers(
    search: str = "", *, limit: int = 50, offset: int = 0, db: Where = None
) -> Page[KeptCustomer]:
    query = select(CustomerRow).where(*containing(col(CustomerRow.words), search)).order_by(CustomerRow.key)
    with open_database(db).read() as session:
        return page(session, query, limit, offset, _from_row)


def with_kept_details(session: Session, given: Customer) -> Customer:
    """Return the customer that a quotation gives, completed from the address book."""
    row = _find(session, *given.name)
    if row is None:
        return given
    return laid_over(load(Customer, row.details), given)


def laid_over(kept: Customer, given: Customer) -> Customer:
    """Return the `kept` customer's details, overruled by those `given`. The name is spelt as it is kept."""
    kept_keys = to_mapping(kept)
    return read_customer(kept_keys | to_mapping(given) | {"name": kept_keys["name"]})


def _find(session: Session, *names: str) -> CustomerRow | None:
    """Return the customer who has any of these names, in either language."""
    keys = [folded(name) for name in names]
    named = col(CustomerRow.key).in_(keys) | col(CustomerRow.key_zh).in_(keys)
    return session.exec(select(CustomerRow).where(named).order_by(CustomerRow.key)).first()


def _require(session: Session, name: str) -> CustomerRow:
    if row := _find(session, name):
        return row
    known_names: list[str] = []
    for details in session.exec(select(CustomerRow.details).limit(_MOST_COMPARED)):
        known_names.extend(load(Customer, details).name)
    message = tr("there is no customer {name}.{hint}")
    raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, known_names)))


def _save(session: Session, customer: Customer, customer_id: str, version: int, author: str) -> KeptCustomer:
    if _find(session, *customer.name):
        message = tr("there is already a customer named {name}.")
        raise ConflictError(message.format(name=customer.name), "name")
    searched = (*customer.name, *(customer.address or ()), customer.contact, customer.email, customer.phone)
    row = CustomerRow(
        id=customer_id,
        key=folded(customer.name.en),
        key_zh=folded(customer.name.zh),
        words=folded(" ".join(searched)),
        details=dump(customer),
        version=version,
        author=author,
        changed_at=now(),
    )
    session.add(row)
    return _from_row(row)


def _from_row(row: CustomerRow) -> KeptCustomer:
    return KeptCustomer(
        customer=load(Customer, row.details),
        version=row.version,
        author=row.author,
        changed_at=utc_text(row.changed_at),
        id=row.id,
    )
