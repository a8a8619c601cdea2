"""Reads the knowledge base in kb/ as typed values.

Each file has a module here that declares its model. What a key means, with its unit and its source, is
in the comments of the TOML file, beside the value.

A module ends in a line such as `stages = kb_file("stages", Stages)`. That makes a function, so callers write
`stages().ranking`. A `source` is a reference for `core.citations.cite`, such as "handbook table 2-4".
"""

from drivesel.knowledge.drive_families import Family, FamilyId, families

__all__ = ["Family", "FamilyId", "families"]
