"""Puts SQLite and PostgreSQL behind one way of reading and writing."""

from drivesel.storage.database import Database, close_databases, open_database

__all__ = ["Database", "close_databases", "open_database"]
