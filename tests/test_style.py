"""Holds the package to the rules of its plain style that ruff has no check for."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

ENGINE = Path(__file__).parents[1] / "engine"


def is_paired_assignment(node):
    """Unpacking one value, as in `low, high = limits()`, is plain enough."""
    if not isinstance(node, ast.Assign):
        return False
    is_chained = len(node.targets) > 1
    return is_chained or (isinstance(node.targets[0], ast.Tuple) and isinstance(node.value, ast.Tuple))


def is_named_one(node):
    if isinstance(node, ast.arg):
        return node.arg == "one"
    return isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and node.id == "one"


def faults_in(source):
    for node in ast.walk(ast.parse(source)):
        if is_paired_assignment(node):
            yield node.lineno, "write one assignment to a line"
        if is_named_one(node):
            yield node.lineno, "name `one` for what it is"


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("low, high = 1, 2", 1),
        ("low = high = 1", 1),
        ("[one for one in units]", 1),
        ("lambda one: one", 1),
        ("low, high = limits()", 0),
        ("limits = 1, 2", 0),
        ("one_way = result.one()", 0),
    ],
)
def test_what_counts_as_a_fault(source, count):
    assert len(list(faults_in(source))) == count


def test_no_two_public_classes_share_a_name():
    sources = [file.read_text(encoding="utf-8") for file in ENGINE.rglob("*.py")]
    names = Counter(name for source in sources for name in re.findall(r"^class ([A-Z]\w*)", source, re.M))
    assert "Duty" in names
    assert [name for name, count in names.items() if count > 1] == []


def test_the_package_is_in_the_plain_style():
    # A released migration is never edited.
    files = [file for file in sorted(ENGINE.rglob("*.py")) if file.parent.name != "versions"]
    assert files
    faults = [
        f"{file.relative_to(ENGINE)}:{line}: {advice}"
        for file in files
        for line, advice in faults_in(file.read_text(encoding="utf-8"))
    ]
    assert faults == []
