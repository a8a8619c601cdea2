"""Finds the patterns in `exclude_units` that match no unit, and so exclude nothing."""

import difflib
import re
from collections.abc import Iterable, Sequence
from fnmatch import translate

from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.spelling import fold
from drivesel.core.errors import Problem, quoted
from drivesel.core.text import Text, tr
from drivesel.inference.rule import Rule

# Stages that are designed for the duty are in no catalogue. Their designations start with these words.
DESIGNED_STAGES = ("CHAIN", "V-BELT", "GEAR UNIT", "MOTOR", "INVERTER", "CYCLOID", "NUTATING")


def unmatched_patterns(rules: Iterable[Rule], catalogue: Catalogue) -> list[Problem]:
    """Report each pattern of these rules that matches no designation in the catalogue."""
    patterns = [(rule, pattern) for rule in rules for pattern in rule.exclude_units]
    if not patterns:
        return []
    designations = [name for rows in catalogue.scan(("designation",)) for _, name in rows]
    message = tr("has no effect: `exclude_units` pattern {pattern} matches no designation.{hint}")
    problems = []
    for rule, pattern in patterns:
        if not _may_match(pattern, designations):
            fault = message.format(pattern=quoted(pattern), hint=_hint(pattern, designations))
            problems.append(Problem(fault, rule.id, rule.file))
    return problems


def _may_match(pattern: str, designations: Sequence[str]) -> bool:
    if pattern.lstrip("*").startswith(DESIGNED_STAGES):
        return True
    matches = re.compile(translate(pattern)).match
    return any(matches(name) for name in designations)


def _hint(pattern: str, designations: Sequence[str]) -> Text | str:
    """Name the designation that starts most nearly as the pattern does."""
    typed = fold(pattern.replace("*", ""))
    # Of the designations that start alike, the first stands.
    by_start = {fold(name)[: len(typed)]: name for name in reversed(designations)}
    nearest = difflib.get_close_matches(typed, by_start, n=1, cutoff=0.7)
    if not nearest:
        return ""
    hint = tr(" The nearest is {name}. Case and spaces count, and * stands for any text.")
    return hint.format(name=quoted(by_start[nearest[0]]))
