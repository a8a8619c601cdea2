"""Makes the controls beside a result, which try other values of what decides it."""

from typing import NamedTuple

from drivesel.core.text import Text
from drivesel.duty.keys import duty_keys
from drivesel.reports.summary import deciding, was_tried
from drivesel.selection import Candidate, Selection
from drivesel.web.forms import typed_form


class Option(NamedTuple):
    """An option is one value of a duty key. `outcome` is the drive that it gives, if that is another."""

    typed: str
    shown: Text
    is_current: bool
    outcome: str | None


class Decider(NamedTuple):
    """A decider is a duty key on which the answer depends, with the values that may be tried for it."""

    key: str
    label: Text
    is_assumed: bool
    options: list[Option]


def _options(selection: Selection, name: str, with_outcomes: bool) -> list[Option]:
    """List a key's usual values, its present one, and any others that the selection has tried."""
    key = duty_keys()[name]
    current = getattr(selection.duty, name)
    trials = {trial.value: trial for trial in selection.sensitivities if trial.assumption.key == name}
    usual = [key.read(value) for value in (*key.if_wrong, key.default) if value is not None]
    values = list(dict.fromkeys([*usual, current, *trials]))
    if not key.choices:
        values.sort()
    return [
        Option(
            typed=typed_form(value),
            shown=key.show(value),
            is_current=value == current,
            outcome=trials[value].designation if with_outcomes and value in trials else None,
        )
        for value in values
    ]


def deciders(selection: Selection, drive: Candidate | None) -> list[Decider]:
    """List the duty keys that get a control beside the result.

    They are the assumptions on which the drive depends, and any given key that has values worth trying
    (`if_wrong`). So an assumption that the user has answered keeps its control, and can be changed back.
    """
    assumed = {assumption.key for assumption in deciding(selection, drive)}
    return [
        Decider(name, key.label, name in assumed, _options(selection, name, was_tried(drive)))
        for name, key in duty_keys().items()
        if name in assumed or (key.if_wrong and name in selection.duty.given)
    ]
