"""Imports experta on a Python that no longer has `collections.Mapping`.

experta pins frozendict 1.2, which needs that name once, at import. It also calls
`logging.basicConfig`, which is the application's choice to make, so that is undone.
"""

import collections
import collections.abc
import logging

_lacks_mapping = not hasattr(collections, "Mapping")
_handlers = logging.root.handlers[:]
if _lacks_mapping:
    collections.Mapping = collections.abc.Mapping  # type: ignore[attr-defined]
try:
    from experta import Fact, KnowledgeEngine, P, Rule
finally:
    if _lacks_mapping:
        del collections.Mapping  # type: ignore[attr-defined]
    logging.root.handlers[:] = _handlers

__all__ = ["Fact", "KnowledgeEngine", "P", "Rule"]
