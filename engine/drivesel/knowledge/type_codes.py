"""Reads kb/type-codes.toml: how stock lists and nameplates write a part's figures."""

from typing import Literal

from pydantic import Field

from drivesel.core.schema import Entry
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file

PartKind = Literal["unit", "motor", "chain", "sprocket", "belt", "pulley", "coupling", "bush"]
Feature = Literal["hollow", "flange", "vertical", "brake", "backstop", "hazardous-area"]


class TypeCodePattern(Entry):
    """Holds a regular expression whose named groups are a part's figures, and the kind that it shows."""

    regex: str
    kind: PartKind | None = None


class StockPattern(TypeCodePattern):
    """A stock pattern reads part of a description in a stock list, and takes that text out of it."""

    # The figures that the matched word stands for.
    sets: dict[str, int | str] = Field(default_factory=dict)
    # Whether the first group is put back into the description, where it is read as the model.
    keeps_model: bool = False
    # The pattern is tried only once the part is known to be of this kind.
    only_for: PartKind | None = None


class NameplatePattern(TypeCodePattern):
    """A nameplate pattern may also say what kind of gear unit its code stands for."""

    # The name of the same size in the built-in series, where there is one.
    model: str = ""
    family: FamilyId | None = None
    layout: Literal["coaxial", "parallel", "intersecting"] | None = None
    feature: Feature | None = None


class TypeCodeWords(Entry):
    """Holds the whole of kb/type-codes.toml, whose comments explain each list."""

    plain_words: frozenset[str]
    piece_units: frozenset[str]
    metre_units: frozenset[str]
    kw_of_horsepower: dict[str, float]
    alike_models: dict[str, str]
    patterns: tuple[StockPattern, ...]
    nameplate: tuple[NameplatePattern, ...]


type_code_words = kb_file("type-codes", TypeCodeWords)
