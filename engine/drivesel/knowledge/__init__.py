"""Reads the knowledge base in kb/ as typed values.

Each file has a module here that declares its model. What a key means, with its unit and its source, is
in the comments of the TOML file, beside the value.
"""

from drivesel.knowledge.drive_families import Family, FamilyId, families

__all__ = ["Family", "FamilyId", "families"]
