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
    # How the output is bounded between a row's rated points: power is linear in speed, or else a greatest
    # torque and a greatest power are its "limits".
    curve: Literal["power-linear", "limits"] = "power-linear"
    # Words that rules test, from those that rules/facts.toml lists.
    traits: tuple[str, ...] = ()
    layouts: tuple[Literal["coaxial", "parallel", "intersecting"], ...] = ()
    ratio_min: Number | None = None
    ratio_max: Number | None = None
    # Top speed over lowest speed. It is left out where the drive reaches zero.
    range_max: Positive | None = None
    power_max: Positive | None = None
    # These two bound a series that prints no torque, or none after its gearing.
    torque_max: Positive | None = None
    gear_ratio_max: Positive | None = None
    efficiency_min: Share | None = None
    efficiency_max: Share | None = None
    # The entry of [conversion] in kb/factors.toml that applies at another input speed.
    conversion: str = "other"
    # The losses at rest over the losses when running.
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
