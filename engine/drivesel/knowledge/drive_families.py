"""Reads kb/families.toml: the kinds of variator and reducer."""

from typing import Annotated, Literal

from pydantic import AfterValidator, field_validator

from drivesel.core.schema import ById, Entry, Number, Positive, Share, refuse_unknown
from drivesel.core.text import Text
from drivesel.knowledge.factors import factors
from drivesel.knowledge.loading import kb_file


class Family(Entry):
    """A family is a kind of drive. Its ratios are output speed over input speed, and None means not given."""

    id: str
    name: Text
    source: str
    kind: Literal["variator", "reducer"] = "variator"
    curve: Literal["power-linear", "limits"] = "power-linear"
    traits: tuple[str, ...] = ()
    layouts: tuple[Literal["coaxial", "parallel", "intersecting"], ...] = ()
    ratio_min: Number | None = None
    ratio_max: Number | None = None
    range_max: Positive | None = None
    power_max: Positive | None = None
    torque_max: Positive | None = None
    gear_ratio_max: Positive | None = None
    efficiency_min: Share | None = None
    efficiency_max: Share | None = None
    conversion: str = "other"
    starting_loss: Positive = 1

    @field_validator("conversion")
    @classmethod
    def _known_conversion(cls, name: str) -> str:
        refuse_unknown([name], factors().conversion)
        return name


families = kb_file("families", ById[Family])


def _known_family(name: str) -> str:
    refuse_unknown([name], families())
    return name


FamilyId = Annotated[str, AfterValidator(_known_family)]
