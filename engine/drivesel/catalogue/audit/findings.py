"""Declares what the audit reports: a `Fault` in some figures, and a `Finding` that places it in a unit."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.records import Rating
from drivesel.core.errors import Problem, ProblemJson
from drivesel.core.text import Text, tr

SEVERITIES = {"impossible": tr("impossible"), "doubtful": tr("doubtful")}


class Fault(NamedTuple):
    """Says which `rule` some figures break. `fields` are those that could be wrong, the likeliest first."""

    rule: str
    blocking: bool
    fields: tuple[str, ...]
    message: Text
    # The neighbour that shows the fault up.
    other: Rating | None = None

    @classmethod
    def impossible(
        cls, rule: str, fields: tuple[str, ...], message: Text, other: Rating | None = None
    ) -> Self:
        """Make a fault that blocks an import."""
        return cls(rule, blocking=True, fields=fields, message=message, other=other)

    @classmethod
    def doubtful(cls, rule: str, fields: tuple[str, ...], message: Text, other: Rating | None = None) -> Self:
        """Make a fault that only warns."""
        return cls(rule, blocking=False, fields=fields, message=message, other=other)


class FindingJson(ProblemJson):
    rule: str
    severity: str
    series: str
    model: str
    designation: str
    key: str
    acceptable: bool


@dataclass(frozen=True)
class Finding:
    """Places a fault in one unit. `problem` holds the message, and its place if the unit came from a file."""

    rule: str
    blocking: bool
    rating: Rating
    field: str
    problem: Problem
    other: Rating | None = None
    # The input speed of the rating at fault.
    input_speed: float | None = None
    # Whether a person may vouch for the figures. Some faults leave nothing that selection could use.
    acceptable: bool = True
    # How to name its row of the file, to skip or accept it.
    row_name: str = ""

    @property
    def severity(self) -> str:
        return "impossible" if self.blocking else "doubtful"

    def describe(self, lang: str = "en") -> str:
        return f"{self.problem.describe(lang)} [{label(self.rating)}]"

    def to_json(self, lang: str = "en") -> FindingJson:
        return {
            "rule": self.rule,
            "severity": self.severity,
            "series": self.rating.series,
            "model": self.rating.model,
            "designation": label(self.rating),
            "key": self.field,
            "acceptable": self.acceptable,
            **self.problem.to_json(lang),
        }
