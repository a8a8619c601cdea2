"""Declares the table of saved work."""

from datetime import datetime

from sqlalchemy import DateTime
from sqlmodel import Field, SQLModel


class SavedWorkRow(SQLModel, table=True):
    """Removed work keeps its row, emptied, so that an old link never opens something else."""

    __tablename__ = "saved_work"

    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    kind: str
    name: str
    note: str
    # `model.SavedQuestion` as JSON.
    question: str
    outcome: str
    # The name as typed, which stands when the address book does not have the customer, or no longer has.
    customer: str
    customer_key: str = Field(index=True)
    customer_id: str | None = Field(default=None, index=True)
    # What a search looks in, folded. The customer is not among it, as some people may not see that.
    words: str
    version: int
    author: str
    changed_by: str
    changed_at: datetime = Field(sa_type=DateTime(timezone=True))
    removed: bool = False
