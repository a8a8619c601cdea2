"""Writes rules and factor tables out for people to read: by their keys in JSON, by their labels on a page."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from typing_extensions import TypedDict

from drivesel.core.citations import cite
from drivesel.core.errors import NotFoundError, quoted, suggestion
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr
from drivesel.inference.audit import require_sound
from drivesel.inference.conditions import (
    AllOf,
    AnyOf,
    Condition,
    Operand,
    each_value,
    parse_conditions,
    referred_fact,
)
from drivesel.inference.facts import FactKind
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook

FACTOR = Number("factor", tr("Service factor"), "number", minimum=1, maximum=100)

ADVICE = {"warning": tr("a warning"), "note": tr("a note"), "alternative": tr("an alternative")}
ACTIONS = {
    "exclude": tr("Do not offer"),
    "poor_fit": tr("Rank last, as a poor fit"),
    "prefer": tr("Prefer"),
    "narrow_range": tr("Put the narrower range first"),
    "for": tr("For these drives"),
    "derive": tr("Derive facts"),
    "factor": tr("Service factor of at least"),
    "multiply": tr("Multiply the service factor by"),
    "below_speed": tr("A poor fit only below"),
    "exclude_units": tr("Do not offer these designations"),
    "advise": tr("Print the reason as"),
    "device": tr("Advise a device"),
    "ask": tr("Ask for these duty keys"),
}
_SIGNS = {"is": "=", "not": "≠", "above": ">", "at_least": "≥", "below": "<", "at_most": "≤"}
_AND = tr(" and ")
_OR = tr(", or ")
_KNOWN = {True: tr("is known"), False: tr("is not given")}


def _operand_text(value: object) -> str:
    """Write a value as a rule file would, with `|` between several."""
    if isinstance(value, tuple):
        return " | ".join(map(_operand_text, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _test_text(test: str, operand: Operand, lang: str) -> str:
    if test == "known":
        return _KNOWN[bool(operand)].get(lang)
    return f"{_SIGNS[test]} {_operand_text(operand)}"


def _condition_text(condition: Condition, lang: str) -> str:
    tests = (f"{condition.name} {_test_text(test, operand, lang)}" for test, operand in condition.tests)
    return _AND.get(lang).join(tests)


def conditions_text(alternatives: AnyOf, lang: str) -> str:
    """Write conditions with the facts' keys, as in `load = shock and starts_per_hour > 10`."""
    written = (
        _AND.get(lang).join(_condition_text(condition, lang) for condition in conditions)
        for conditions in alternatives
    )
    return _OR.get(lang).join(written) or tr("always").get(lang)


class RuleJson(TypedDict):
    id: str
    when: str
    then: str
    reason: str
    source: str
    file: str
    house: bool


def rule_json(rule: Rule, lang: str = "en") -> RuleJson:
    actions = [f"derive {name} = {_operand_text(value)}" for name, value in rule.derive.items()]
    actions += [f"{name} {_operand_text(value)}" for name, value in rule.plain_actions.items()]
    actions += [f"{action} {conditions_text(selector, lang)}" for action, selector in rule.drives.items()]
    return {
        "id": rule.id,
        "when": conditions_text(rule.when, lang),
        "then": "; ".join(actions),
        "reason": rule.reason.get(lang),
        "source": cite(rule.source).get(lang),
        "file": rule.file,
        "house": rule.is_house,
    }


def find_rule(book: Rulebook, rule_id: str) -> Rule:
    if rule_id not in book.rules:
        message = tr("there is no rule {id}.{hint}")
        raise NotFoundError(message.format(id=quoted(rule_id), hint=suggestion(rule_id, book.rules)))
    return book.rules[rule_id]


class RuleOnAPage(RuleJson):
    when_in_words: str
    then_in_words: str


def rule_for_a_page(book: Rulebook, rule: Rule, attributes: Mapping[str, FactKind], lang: str) -> RuleOnAPage:
    """Return a rule's JSON, with its reason, conditions and actions put into words for a web page."""
    when, then = rule_in_words(book, rule, attributes)
    return {
        **rule_json(rule, lang),
        "reason": general_reason(book, rule).get(lang),
        "when_in_words": when.get(lang),
        "then_in_words": then.get(lang),
    }


def general_reason(book: Rulebook, rule: Rule) -> Text:
    """Give a rule's reason with no duty at hand, so that a quoted fact reads as its name."""
    return rule.reason_with({name: _in_guillemets(_label(name, book.facts)) for name in rule.quoted_facts})


def _in_guillemets(label: Text) -> Text:
    """Mark a fact's label as standing for its value."""
    return Text.join(("‹", label, "›"), en="", zh="")


class FactorTableJson(TypedDict):
    name: str
    source: str
    house: bool
    rows: list[str]
    columns: list[str]
    values: list[list[float]]


class ShownTable(NamedTuple):
    """Holds a factor table with its headings in words. `uses` are the reasons of the rules that name it."""

    name: str
    title: Text
    source: Text
    is_house: bool
    uses: list[Text]
    rows: list[Text]
    columns: list[Text]
    values: list[list[float]]

    def to_json(self, lang: str = "en") -> FactorTableJson:
        return {
            "name": self.name,
            "source": self.source.get(lang),
            "house": self.is_house,
            "rows": [heading.get(lang) for heading in self.rows],
            "columns": [heading.get(lang) for heading in self.columns],
            "values": self.values,
        }


def _label(name: str, kinds: Mapping[str, FactKind]) -> Text:
    return kinds[name].label if name in kinds else Text.of(name)


def _test_in_words(book: Rulebook, name: str, test: str, operand: Operand) -> Text:
    if test == "known":
        return _KNOWN[bool(operand)]
    if referred := referred_fact(operand):
        label = book.facts[referred].label if referred in book.facts else Text.of(f"${referred}")
        compared_with = _in_guillemets(label)
    else:
        compared_with = Text.join((book.show(name, value) for value in each_value(operand)), " / ", " / ")
    return Text.join((_SIGNS[test], compared_with), en=" ", zh=" ")


def _all_in_words(book: Rulebook, conditions: AllOf, kinds: Mapping[str, FactKind]) -> Text:
    def worded(condition: Condition) -> Text:
        tests = [_test_in_words(book, condition.name, test, operand) for test, operand in condition.tests]
        return Text.join((_label(condition.name, kinds), Text.join(tests, _AND)), en=" ", zh=" ")

    return Text.join(map(worded, conditions), _AND) if conditions else tr("always")


def _any_in_words(book: Rulebook, alternatives: AnyOf, kinds: Mapping[str, FactKind]) -> Text:
    return Text.join((_all_in_words(book, conditions, kinds) for conditions in alternatives), _OR)


def _actions_in_words(
    book: Rulebook, rule: Rule, attributes: Mapping[str, FactKind]
) -> Iterator[tuple[str, Text | str]]:
    """Yield each action of a rule with what it acts on."""
    if rule.derive:
        yield "derive", _any_in_words(book, parse_conditions(dict(rule.derive)), book.facts)
    if rule.factor:
        yield "factor", _operand_text(rule.factor)
    if rule.multiply:
        yield "multiply", _operand_text(rule.multiply)
    for action, selector in rule.drives.items():
        yield action, _any_in_words(book, selector, attributes)
    if rule.below_speed:
        yield "below_speed", f"{rule.below_speed} r/min"
    if rule.exclude_units:
        yield "exclude_units", Text.join(rule.exclude_units)
    if rule.advise:
        yield "advise", ADVICE[rule.advise]
    if rule.device:
        yield "device", book.devices[rule.device].name if rule.device in book.devices else rule.device
    if rule.ask:
        yield "ask", Text.join(book.facts[key].label for key in rule.ask if key in book.facts)


def rule_in_words(book: Rulebook, rule: Rule, attributes: Mapping[str, FactKind]) -> tuple[Text, Text]:
    """Give a rule's conditions and actions by their labels, for people who do not write rule files."""
    actions = [
        Text.join((ACTIONS[action], what), ": ", "：")
        for action, what in _actions_in_words(book, rule, attributes)
    ]
    return _any_in_words(book, rule.when, book.facts), Text.join(actions, ". ", "。")


def factor_table(book: Rulebook, name: str) -> ShownTable:
    """Return the named factor table, ready to be shown."""
    require_sound(book)
    if name not in book.factors:
        message = tr("there is no factor table {name}.{hint}")
        raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, book.factors)))
    table = book.factors[name]
    uses = [general_reason(book, rule) for rule in book.rules.values() if rule.factor == name]
    return ShownTable(
        name=name,
        title=table.title or Text.of(name),
        source=cite(table.source),
        is_house=name in book.house_factors,
        uses=uses,
        rows=[_all_in_words(book, row, book.facts) for row in table.rows],
        columns=[_all_in_words(book, column, book.facts) for column in table.columns],
        values=[list(row) for row in table.values],
    )
