"""Defines a rule and a factor table, and reads each from TOML."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from drivesel.core.errors import InputError
from drivesel.core.json_types import JsonObject
from drivesel.core.schema import refuse_unknown
from drivesel.core.text import Text, tr
from drivesel.inference.conditions import (
    AllOf,
    AnyOf,
    Facts,
    FactValue,
    all_hold,
    is_number,
    parse_conditions,
)

ADVICE_KINDS = ("warning", "alternative", "note")
_RULE_KEYS = ("id", "when", "then", "reason", "source", "fires", "quiet", "enabled")
# These actions take a selector, which picks series by their attributes. `for` says which get a factor.
_SELECTING = ("exclude", "prefer", "poor_fit", "narrow_range", "for")
_ACTIONS = ("derive", "factor", "multiply", "advise", "device", "ask", "exclude_units", *_SELECTING)
_QUALIFIERS = ("setting", "below_speed", "for_seller")
_MOST_DIGITS = 100
# One alternative with no conditions, which always holds.
EVERY_DRIVE: AnyOf = ((),)
# A reason may quote a fact: "at {ambient_temperature} °C".
_PLACEHOLDER = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule acts, and gives its reason, when its conditions hold.

    The fields from `drives` to `exclude_units` hold its `then` table. docs/reference/rules.md explains each.
    """

    id: str
    when: AnyOf
    reason: Text
    source: str
    file: str
    is_house: bool = False
    # The selector of each action that picks series, such as "exclude" or "prefer".
    drives: Mapping[str, AnyOf] = field(default_factory=dict)
    derive: Facts = field(default_factory=dict)
    # A service factor, or the name of a table of them.
    factor: str | float | None = None
    multiply: float | None = None
    advise: str | None = None
    device: str | None = None
    # The fact that holds the device's setting.
    setting: str | None = None
    # `poor_fit` then holds only for a stage whose own output is used below this speed.
    below_speed: float | None = None
    # Advice on what to offer, which the customer's documents leave out.
    for_seller: bool = False
    # Duty keys to ask the user for.
    ask: tuple[str, ...] = ()
    # Patterns of designations, in which * stands for any text.
    exclude_units: tuple[str, ...] = ()
    # The rule's test cases: one on which it must fire, and one on which it must not.
    fires: Facts | None = None
    quiet: Facts | None = None

    @cached_property
    def references(self) -> tuple[str, ...]:
        """Return the names of the duty's facts that the rule's selectors read."""
        names: list[str] = []
        for selector in self.drives.values():
            for condition in chain.from_iterable(selector):
                names += condition.references
        return tuple(names)

    @cached_property
    def quoted_facts(self) -> tuple[str, ...]:
        """Return the names of the facts that the reason quotes, in any language."""
        return tuple(dict.fromkeys(_PLACEHOLDER.findall(" ".join(self.reason))))

    def reason_with(self, words: Mapping[str, Text]) -> Text:
        """Return the reason, with these words in place of each fact that it quotes."""

        def filled(lang: str) -> str:
            return _PLACEHOLDER.sub(lambda quote: words[quote[1]].get(lang), self.reason.get(lang))

        return Text.each(filled)

    @property
    def shapes_search(self) -> bool:
        """Tell whether the rule can change which drive is found, and so must fire before the search."""
        return bool(self.drives or self.exclude_units or self.derive or self.factor or self.multiply)

    @cached_property
    def advice_kind(self) -> str | None:
        """Return the kind of advice that the rule's reason is printed as, or None if it gives none."""
        if self.device:
            return "device"
        if self.advise:
            return self.advise
        if self.ask:
            return "question"
        return "preference" if "prefer" in self.drives else None

    @property
    def plain_actions(self) -> dict[str, FactValue]:
        """Return what the rule does besides selecting and deriving, in the order in which that is listed."""
        names = ("factor", "multiply", "advise", "device", "setting", "below_speed", "ask", "exclude_units")
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    @property
    def actions(self) -> list[str]:
        """Return the names of the rule's actions, as the trace lists them."""
        selecting = [name for name in self.drives if name != "for"]
        others = [name for name in _ACTIONS if name not in _SELECTING and getattr(self, name)]
        return selecting + others


@dataclass(frozen=True)
class FactorTable:
    """Holds service factors in a grid, whose rows and columns are each headed by conditions."""

    source: str
    rows: tuple[AllOf, ...]
    columns: tuple[AllOf, ...]
    values: tuple[tuple[float, ...], ...]
    title: Text | None

    def look_up(self, facts: Facts) -> float | None:
        """Return the largest cell whose row and column both hold, or None where the table has a gap."""
        columns = [position for position, column in enumerate(self.columns) if all_hold(column, facts)]
        rows = (cells for row, cells in zip(self.rows, self.values, strict=True) if all_hold(row, facts))
        return max((cells[position] for cells in rows for position in columns), default=None)


def _must_be(key: str, wanted: Text) -> InputError:
    return InputError(tr("`{key}` must be {wanted}.").format(key=key, wanted=wanted))


def _require(holds: object, key: str, wanted: Text) -> None:
    """Refuse the key unless `holds` is true, and say what is wanted of it."""
    if not holds:
        raise _must_be(key, wanted)


def _refuse_endless_numbers(written: object, key: str) -> None:
    """Refuse a whole number that is too long for arithmetic, though TOML and JSON allow any length."""
    if isinstance(written, Mapping):
        for name, value in written.items():
            _refuse_endless_numbers(value, name)
    elif isinstance(written, list | tuple):
        for value in written:
            _refuse_endless_numbers(value, key)
    elif isinstance(written, int) and abs(written) >= 10**_MOST_DIGITS:
        raise _must_be(key, tr("a number of at most {n} digits").format(n=_MOST_DIGITS))


def _is_factor(value: object) -> bool:
    return is_number(value) and 1 <= value <= 100


_TABLE = tr("a table")
_FACTOR = tr("a number from 1 to 100")


def parse_wording(written: object, key: str) -> Text:
    """Read plain text, or a table of `en` and `zh`; one language stands in for a missing other."""
    texts: JsonObject = written if isinstance(written, dict) else {"en": written}
    refuse_unknown(texts, ("en", "zh"))
    _require(texts and all(isinstance(text, str) and text for text in texts.values()), key, tr("text"))
    return Text(texts.get("en") or texts["zh"], texts.get("zh") or texts["en"])


def word_list(table: Mapping[str, object], key: str) -> tuple[str, ...]:
    """Read the list of words under a key, which may be left out."""
    listed = table.get(key, [])
    if not (isinstance(listed, list) and all(isinstance(word, str) for word in listed)):
        raise _must_be(key, tr("a list"))
    return tuple(listed)


def _require_sound_actions(then: Mapping[str, object]) -> None:
    """Refuse an action of the wrong type. The default in each `get` only lets a missing action pass."""
    _require(isinstance(then.get("derive", {}), dict), "derive", _TABLE)
    _require(isinstance(then.get("factor", ""), str) or _is_factor(then["factor"]), "factor", _FACTOR)
    _require(_is_factor(then.get("multiply", 1)), "multiply", _FACTOR)
    _require(then.get("advise", "note") in ADVICE_KINDS, "advise", Text.join(ADVICE_KINDS, " / ", " / "))
    _require(isinstance(then.get("for_seller", False), bool), "for_seller", Text.of("true / false"))
    speed = then.get("below_speed", 1)
    _require(is_number(speed) and speed > 0, "below_speed", tr("a speed in r/min"))
    for key, action in (("below_speed", "poor_fit"), ("setting", "device")):
        _require(key not in then or action in then, key, tr("given with `{a}`").format(a=action))
    for key in ("device", "setting"):
        _require(isinstance(then.get(key, ""), str), key, tr("text"))


def parse_rule(written: JsonObject, file: str, is_house: bool) -> Rule:
    """Read one `[[rule]]` table. This checks its form, and `audit` checks the names in it."""
    refuse_unknown(written, _RULE_KEYS)
    _refuse_endless_numbers(written, "rule")
    then = written.get("then", {})
    _require(isinstance(then, dict) and set(then) - {"for"}, "then", tr("a table of actions"))
    refuse_unknown(then, _ACTIONS + _QUALIFIERS)
    _require("when" in written, "when", tr("given; {} means always"))
    _require_sound_actions(then)
    for key in ("fires", "quiet"):
        _require(isinstance(written.get(key, {}), dict), key, _TABLE)
    _require(isinstance(written.get("source", ""), str), "source", tr("text"))
    return Rule(
        id=written["id"],
        when=parse_conditions(written["when"]),
        reason=parse_wording(written.get("reason"), "reason"),
        source=written.get("source", "house"),
        file=file,
        is_house=is_house,
        drives={action: parse_conditions(then[action]) for action in _SELECTING if action in then},
        derive=then.get("derive", {}),
        factor=then.get("factor"),
        multiply=then.get("multiply"),
        advise=then.get("advise"),
        device=then.get("device"),
        setting=then.get("setting"),
        below_speed=then.get("below_speed"),
        for_seller=then.get("for_seller", False),
        ask=word_list(then, "ask"),
        exclude_units=word_list(then, "exclude_units"),
        fires=written.get("fires"),
        quiet=written.get("quiet"),
    )


def _is_grid_of_factors(values: object, rows: int, columns: int) -> bool:
    if not (isinstance(values, list) and len(values) == rows):
        return False
    return all(isinstance(row, list) and len(row) == columns and all(map(_is_factor, row)) for row in values)


def parse_factor_table(written: object, overridden: FactorTable | None) -> FactorTable:
    """Read a factor table. One that overrides another may give only its `values`."""
    if not isinstance(written, dict):
        raise _must_be("factors", _TABLE)
    _refuse_endless_numbers(written, "factors")
    refuse_unknown(written, ("title", "source", "rows", "columns", "values"))
    earlier = overridden or FactorTable("house", EVERY_DRIVE, EVERY_DRIVE, values=(), title=None)
    rows = parse_conditions(written["rows"]) if "rows" in written else earlier.rows
    columns = parse_conditions(written["columns"]) if "columns" in written else earlier.columns
    wanted = tr("{r} rows of {c} factors, each at least 1").format(r=len(rows), c=len(columns))
    _require(_is_grid_of_factors(written.get("values"), len(rows), len(columns)), "values", wanted)
    title = parse_wording(written["title"], "title") if "title" in written else earlier.title
    cells = tuple(tuple(map(float, row)) for row in written["values"])
    return FactorTable(str(written.get("source", "house")), rows, columns, cells, title)
