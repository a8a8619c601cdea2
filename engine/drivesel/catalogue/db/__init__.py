"""Keeps the catalogue in the database, where it is read, written and revised.

`reading.Catalogue` reads, and `revisions` plans and saves changes. `tables` says how revisions are stored. A
row is *live* in the revisions that hold it. Its *origin* is `BUILT_IN` or `USER`, and a user's units are also
called the office's.
"""
