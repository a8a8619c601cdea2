"""Holds the plain values that a drive is described in."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from drivesel.catalogue.records import Rating, Series
from drivesel.core.text import Text


@dataclass(frozen=True)
class Stage:
    """Describes one stage, with the duty's speeds, torque and power at its output shaft.

    `role` and `label` name its kind, for programs and for people. `rating` and `series_record` are None
    for a stage that is not in the catalogue. Torque and power are without the service factor. `asked`
    holds the ratings to ask for, where `status` is specified.
    """

    role: str
    label: Text
    designation: str
    series: str
    family: str
    model: str
    variant: str
    name: Text
    status: str
    ratio: float | None
    efficiency: float | None
    speed_min: float
    speed_max: float
    torque: float
    power: float | None
    service_factor: float
    factor_source: Text
    rating: Rating | None = None
    series_record: Series | None = None
    notes: tuple[Text, ...] = ()
    asked: Mapping[str, float | None] = field(default_factory=dict)


@dataclass(frozen=True)
class PartKind:
    """Names a kind of part in a parts list.

    Buyers often find an ancillary part themselves, so a quotation may leave it out. `ancillary` is then
    its name in a sentence. A drive cannot be quoted without a part that has None there.

    `carries_power` is true of a stage's own parts, such as a unit, motor, belt or pulley. It is false of
    what only joins or protects them, such as a coupling, bush or guard.
    """

    label: Text
    ancillary: Text | None = None
    carries_power: bool = True


@dataclass(frozen=True)
class Part:
    """Describes something to buy. `kind` is a key of `parts.part_kinds()`."""

    kind: str
    designation: str
    quantity: int
    specification: Text
    # What a quotation prints, where the specification also holds sources or advice for the seller.
    for_buyer: Text | None = None


@dataclass(frozen=True)
class Reason:
    """Holds why a rule is for or against a drive, with the rule's source."""

    rule: str
    text: Text
    source: Text


@dataclass(frozen=True)
class Headroom:
    """Gives the share by which the load may grow, and the speeds that it may reach, on the same drive.

    `limited_by` is the id of the check that the load would reach first.
    """

    load: float
    speed_min: float
    speed_max: float
    limited_by: str | None = None
