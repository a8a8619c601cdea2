"""Describes families and series by the attributes that the selectors of rules test."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from drivesel.catalogue.records import Series
from drivesel.inference.conditions import AllOf, AnyOf, Facts, FactValue, all_hold
from drivesel.inference.rule import EVERY_DRIVE, Rule
from drivesel.knowledge import Family

T = TypeVar("T")

# A series' attributes by name. `audit.drive_attributes` gives the values that each can take.
SeriesFacts = dict[str, FactValue]

_MOST_REMEMBERED = 2048
NUMBER_ATTRIBUTES = ("range_max", "power_max", "ratio_min", "ratio_max")


def describe_series(
    family: Family, series: Series | None = None, shown_by_rows: Iterable[str] = ()
) -> SeriesFacts:
    """Describe a series, or a family that has none. `shown_by_rows` are traits that the ratings reveal."""
    traits = (*family.traits, *(series.traits if series else ()), *shown_by_rows)
    return {
        "family": family.id,
        "series": series.id if series else None,
        "kind": family.kind,
        "status": series.status if series else None,
        "traits": tuple(dict.fromkeys(traits)),
        "layouts": family.layouts,
        "mountings": tuple(series.mountings) if series else (),
        "catalogued": series is not None,
        # This is no attribute for rules. It carries the series itself to `SeriesDescriptions`.
        "with_own_factors": series if series and series.service_factors else None,
    } | {name: getattr(family, name) for name in NUMBER_ATTRIBUTES}


class SeriesDescriptions(list[SeriesFacts]):
    """Lists the description of every series, and finds those that a rule's selector picks.

    A series is named by its position in this list. Results are remembered, as many duties are put to one
    catalogue, so the list must not be changed.
    """

    def __init__(self, descriptions: Iterable[SeriesFacts]) -> None:
        super().__init__(descriptions)
        # The series that have their maker's own table of service factors, by position.
        self.with_own_factors: dict[int, Series] = {
            position: drive["with_own_factors"]
            for position, drive in enumerate(self)
            if drive["with_own_factors"]
        }
        # The positions of the series that meet each set of conditions that refers to no fact of the duty.
        self._meeting: dict[Hashable, tuple[int, ...]] = {}
        # Each result has the type that its caller's `work_out` returns.
        self._remembered: dict[Hashable, Any] = {}

    def remembered(self, key: Hashable, work_out: Callable[[], T]) -> T:
        """Return what `work_out` gives, calling it only if `key` has not been asked for lately."""
        result = self._remembered.get(key)
        if result is None:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            result = work_out()
            self._remembered[key] = result
        return result

    def _matching_all(self, conditions: AllOf, facts: Facts) -> Sequence[int]:
        """Return the positions of the series that meet every one of the conditions."""
        fixed = tuple(condition for condition in conditions if not condition.references)
        if fixed not in self._meeting:
            self._meeting[fixed] = tuple(
                position for position, drive in enumerate(self) if all_hold(fixed, drive)
            )
        positions: Sequence[int] = self._meeting[fixed]
        for condition in conditions:
            if condition.references:
                # Many series share a value, so each value is tested once.
                values = {self[position][condition.name] for position in positions}
                passing = {value for value in values if condition.holds(value, facts)}
                positions = [position for position in positions if self[position][condition.name] in passing]
        return positions

    def matching(self, selector: AnyOf, facts: Facts) -> tuple[int, ...]:
        """Return the positions of the series that meet any of the selector's alternatives."""
        matches = [self._matching_all(conditions, facts) for conditions in selector]
        return tuple(sorted({position for positions in matches for position in positions}))

    def picked_by(self, rule: Rule, action: str, facts: Facts) -> tuple[int, ...]:
        """Return the positions of the series that an action applies to. With no selector, that is all."""
        key = (rule, action, *map(facts.get, rule.references))
        return self.remembered(key, lambda: self.matching(rule.drives.get(action, EVERY_DRIVE), facts))
