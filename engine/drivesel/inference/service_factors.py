"""Works out each series' service factor, from the duty, the maker's own table or the rules that fired."""

from collections.abc import Sequence
from typing import NamedTuple

from drivesel.catalogue.records import Series
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.inference.conditions import Facts
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook
from drivesel.inference.series_descriptions import SeriesDescriptions

# A maker's table names loads as a duty does, lightest first, like the facts load_class and load_state.
_LOADS = ("steady", "moderate", "shock")
_STEADY = 0
_MODERATE = 1

# Series by their positions among the descriptions.
Positions = tuple[int, ...]


class Factor(NamedTuple):
    """Holds a service factor, and the reference to where it comes from."""

    value: float
    source: str


class _Given(NamedTuple):
    """Holds a factor that a rule gives, and the series that it is for."""

    rule: Rule
    positions: Positions
    factor: Factor


class _MakersOwn(NamedTuple):
    """Holds a series' factor from its maker's table.

    If the table `covers_duty`, it replaces the built-in rules' factor. Otherwise it can only raise that.
    """

    position: int
    factor: Factor
    covers_duty: bool


def service_factors(
    book: Rulebook, fired: Sequence[Rule], facts: Facts, described: SeriesDescriptions
) -> tuple[Factor | None, ...]:
    """Return each series' service factor, in the order of `described`. None means that nothing gives it one.

    A factor that the duty gives holds for every series. Otherwise:

    1. A series takes the largest factor of the fired rules that are for it. A rule's selector `for` says
       which series those are, and without one it is for all.
    2. The maker's own table, if it covers the duty, replaces that factor. Otherwise it can only raise it.
    3. The house's own rules and tables can raise the result again.
    4. Each rule's `multiply` is applied.

    The result is remembered by what it follows from, so that like duties do not work it out again.
    """
    from_duty = facts["service_factor"]
    if from_duty is not None:
        factor = Factor(from_duty, "duty")
        return described.remembered(("given", from_duty), lambda: (factor,) * len(described))
    given = tuple(
        _Given(rule, described.picked_by(rule, "for", facts), _look_up(book, rule, facts))
        for rule in fired
        if rule.factor is not None
    )
    makers = tuple(
        _makers_factor(book, position, series, facts)
        for position, series in described.with_own_factors.items()
    )
    multiplying = tuple((rule, described.picked_by(rule, "for", facts)) for rule in fired if rule.multiply)
    return described.remembered(
        (given, makers, multiplying),
        lambda: _multiplied(_largest(book, len(described), given, makers), multiplying),
    )


def _raise_to(factors: list[Factor | None], factor: Factor, positions: Positions) -> None:
    """Give the factor to each of these series, unless it has a larger one already."""
    for position in positions:
        current = factors[position]
        if current is None or factor.value > current.value:
            factors[position] = factor


def _largest(
    book: Rulebook, count: int, given: Sequence[_Given], makers: Sequence[_MakersOwn]
) -> list[Factor | None]:
    """Return each series' largest factor, before any multiplier."""
    factors: list[Factor | None] = [None] * count
    for _, positions, factor in given:
        _raise_to(factors, factor, positions)
    # A maker's table that covers the duty replaces what the rules gave.
    for position, factor, covers_duty in makers:
        if covers_duty:
            factors[position] = None
        _raise_to(factors, factor, (position,))
    # A house's own factors hold even then.
    for rule, positions, factor in given:
        if rule.is_house or rule.factor in book.house_factors:
            _raise_to(factors, factor, positions)
    return factors


def _multiplied(
    factors: list[Factor | None], multiplying: Sequence[tuple[Rule, Positions]]
) -> tuple[Factor | None, ...]:
    """Multiply each series' factor by every rule that is for it. The list that is given is changed."""
    for rule, positions in multiplying:
        for position in positions:
            current = factors[position]
            if current and rule.multiply:
                factors[position] = Factor(current.value * rule.multiply, f"{current.source}; {rule.source}")
    return tuple(factors)


def _look_up(book: Rulebook, rule: Rule, facts: Facts) -> Factor:
    """Return the factor that a rule gives: its own number, or the duty's cell of the table that it names."""
    if not isinstance(rule.factor, str):
        return Factor(float(rule.factor or 1), rule.source)
    table = book.factors[rule.factor]
    value = table.look_up(facts)
    if value is None:
        message = tr("the factor table '{name}' has no cell for this duty.")
        raise InputError(message.format(name=rule.factor), rule.id, rule.file)
    # Where it is our judgement that the table applies, the citation says so.
    return Factor(value, f"{table.source}; judgement" if "judgement" in rule.source else table.source)


def _severity(book: Rulebook, series: Series, facts: Facts) -> int:
    """Return the position in _LOADS at which the duty is looked up in this series' own table."""
    # The classes light, medium and heavy stand for the loads steady, moderate and shock.
    severity = book.facts["load_class"].values.index(facts["load_class"])
    counts_starts = any(cell.starts is not None for cell in series.service_factors)
    runs_evenly = facts["load_state"] == "constant" and not facts["large_inertia"]
    if severity == _MODERATE and runs_evenly and counts_starts:
        # Only its starts made this a medium duty, and the table counts those itself.
        return _STEADY
    return severity


def _makers_factor(book: Rulebook, position: int, series: Series, facts: Facts) -> _MakersOwn:
    """Look the duty up in a series' own table.

    If the table does not cover it, take the table's greatest factor for a load that is no heavier.
    """
    severity = _severity(book, series, facts)
    starts = max(facts["starts_per_hour"], facts["reversals_per_hour"])
    source = series.source or series.name.en
    if value := series.service_factor(_LOADS[severity], facts["hours_per_day"], starts):
        return _MakersOwn(position, Factor(value, source), covers_duty=True)
    no_heavier = [cell.factor for cell in series.service_factors if cell.load in _LOADS[: severity + 1]]
    greatest = Factor(max(no_heavier, default=1.0), f"{source}; judgement")
    return _MakersOwn(position, greatest, covers_duty=False)
