"""Declares the table of the house rules that are kept in the database."""

from datetime import datetime

from sqlalchemy import DateTime
from sqlmodel import Field, SQLModel


class HouseRulesRow(SQLModel, table=True):
    """Each revision holds all the house rules, as the text of a house file. The newest is in force."""

    __tablename__ = "house_rules"

    number: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    document: str
    note: str
    author: str
    made_at: datetime = Field(sa_type=DateTime(timezone=True))
