"""Keeps the catalogue in the database, where it is read, written and revised."""
