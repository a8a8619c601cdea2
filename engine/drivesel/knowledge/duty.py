"""Reads a duty's keys, its machines and typical values: kb/duty.toml, applications.toml and typical.toml."""

from collections.abc import Container, Mapping
from itertools import chain
from typing import Literal

from pydantic import model_validator

from drivesel.core.citations import cite
from drivesel.core.fields import LARGEST, SMALLEST, FieldValue
from drivesel.core.schema import ById, Entry, Number, refuse_unknown
from drivesel.core.text import Text, tr
from drivesel.core.unit_table import DIMENSIONS
from drivesel.knowledge.loading import kb_file


class KeyEntry(Entry):
    """Declares one key of a duty. `drivesel.duty.keys` makes its field."""

    label: Text
    # The heading that the key is listed under, from [groups].
    group: str
    # A dimension, such as "torque", or one of the other kinds that `_known_kind` lists.
    kind: str
    note: Text | None = None
    min: Number = SMALLEST
    max: Number = LARGEST
    signed: bool = False
    # The only values that a quantity may take, as 50 and 60 are for the supply's frequency.
    only: tuple[Number, ...] = ()
    default: FieldValue = None
    # The values, harshest last, that are tried to see whether the default decides the choice.
    if_wrong: tuple[FieldValue, ...] = ()
    aliases: tuple[str, ...] = ()
    choices: Mapping[str, Text] = {}
    synonyms: Mapping[str, tuple[str, ...]] = {}

    @model_validator(mode="after")
    def _known_kind(self) -> "KeyEntry":
        refuse_unknown(self.synonyms, self.choices)
        refuse_unknown(
            [self.kind],
            ("text", "flag", "choice", "machine", "machine-kind", "points", "spectrum", *DIMENSIONS),
        )
        return self


class DutyFile(Entry):
    """Holds the whole of kb/duty.toml: a duty's keys, and the headings that they are listed under."""

    groups: dict[str, Text]
    keys: dict[str, KeyEntry]
    # These defaults are assumed only for a duty that they bear on.
    when_needed: dict[str, Number]

    @model_validator(mode="after")
    def _known_names(self) -> "DutyFile":
        refuse_unknown((key.group for key in self.keys.values()), self.groups)
        refuse_unknown(self.when_needed, self.keys)
        return self


class Application(Entry):
    """An application is a machine that a duty may describe, in place of the figures at its shaft."""

    id: str
    name: Text
    # The name of the function in `duty/machines/` that works out the load.
    model: str
    # Whether speeds are given in r/min at the shaft, or in m/s along the line.
    speeds: Literal["shaft", "line"]
    # `required`, `optional` and `defaults` name duty keys. A required key that is also optional may still be
    # given beside the key that stands in for it.
    required: tuple[str, ...]
    # The kinds of machine in kb/typical.toml that this one may be.
    kinds: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    defaults: Mapping[str, FieldValue] = {}
    # Each key here stands in for those that it lists, as belt_pull does for mass and friction.
    instead: Mapping[str, tuple[str, ...]] = {}
    # The default of each key here applies only if the key that it names is given.
    only_with: Mapping[str, str] = {}
    # A linear machine is driven by a thrust in N, and not by a torque.
    linear: bool = False
    # The load always drives the motor at some time, as a hoist's does.
    overhauls: bool = False

    @model_validator(mode="after")
    def _known_keys_only(self) -> "Application":
        named = (*self.required, *self.optional, *self.defaults)
        refuse_unknown((*named, *self.instead, *self.only_with.values()), duty_knowledge().keys)
        refuse_unknown((*self.only_with, *chain(*self.instead.values())), named)
        return self

    def replaced(self, given: Container[str]) -> dict[str, str]:
        """Return the keys that are not needed, each with the given key that stands in for it."""
        return {key: stand_in for stand_in, keys in self.instead.items() if stand_in in given for key in keys}

    def stand_in(self, key: str) -> str | None:
        """Return the key that may be given in place of this one, or None if there is none."""
        return self.replaced(self.instead).get(key)

    def defaults_for(self, given: Container[str]) -> dict[str, FieldValue]:
        """Return the machine's defaults that apply beside the given keys."""
        unneeded = set(self.replaced(given))
        unneeded |= {key for key, companion in self.only_with.items() if companion not in given}
        return {key: value for key, value in self.defaults.items() if key not in unneeded}


class MachineKind(Entry):
    """Gives the load class of one kind of machine, such as an evenly loaded conveyor."""

    name: Text
    load: str


class TypicalValue(Entry):
    """Offers a value for a key that the user does not know. With no `applications`, it suits them all."""

    value: Number
    name: Text
    source: str
    applications: tuple[str, ...] = ()

    @property
    def described(self) -> Text:
        return tr("{label} ({known})").format(label=self.name, known=cite(self.source))


class Typical(Entry):
    """Holds the whole of kb/typical.toml: kinds of machine, and typical values by duty key."""

    kinds_source: str
    kinds: dict[str, MachineKind]
    values: dict[str, tuple[TypicalValue, ...]]

    @model_validator(mode="after")
    def _known_names(self) -> "Typical":
        keys = duty_knowledge().keys
        refuse_unknown(self.values, keys)
        for machine in applications().values():
            refuse_unknown(machine.kinds, self.kinds)
        refuse_unknown((kind.load for kind in self.kinds.values()), keys["load"].choices)
        for value in chain.from_iterable(self.values.values()):
            refuse_unknown(value.applications, applications())
        return self

    def values_for(self, key: str, application: str | None) -> list[TypicalValue]:
        """Return the typical values of a key that suit this application."""
        values = self.values.get(key, ())
        return [value for value in values if not value.applications or application in value.applications]

    def kinds_by_load(self, application: str | None) -> dict[str, list[Text]]:
        """Name the kinds of machine in each load class, for one application or else for all."""
        kind_ids = applications()[application].kinds if application else self.kinds
        names: dict[str, list[Text]] = {}
        for kind_id in kind_ids:
            kind = self.kinds[kind_id]
            names.setdefault(kind.load, []).append(kind.name)
        return names


duty_knowledge = kb_file("duty", DutyFile)
applications = kb_file("applications", ById[Application])
typical = kb_file("typical", Typical)
