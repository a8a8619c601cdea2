"""Reads what a few words say about numbers: units, scales, currencies, tax and dates.

Nothing here knows of tables. Each reader turns words into the `Statement`s of statements.py.
"""
