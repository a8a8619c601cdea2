"""Defines the one shape that every engineering check has."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from typing_extensions import TypedDict

from drivesel.core.text import Text

Verdict = Literal["pass", "fail", "unknown"]

# Absorbs floating-point rounding only, so a load exactly at its rating passes.
ROUNDING = 1e-9


class CheckJson(TypedDict):
    id: str
    title: str
    required: float | None
    allowed: float | None
    limit: Literal["minimum", "maximum"]
    unit: str
    utilisation: float | None
    verdict: Verdict
    source: str
    working: str | None
    remedy: str | None
    stage: int | None


@dataclass(frozen=True)
class Check:
    """A check compares what is required with what is allowed, and says where the limit comes from.

    `required` is the figure that is judged, and `allowed` is its limit: an upper one, or with `at_least` a
    lower one. If either is None, the verdict is unknown. `working` shows the numbers behind the check.
    `remedy` says how to cure a failure or, when the verdict is unknown, what to ask the maker.
    """

    id: str
    title: Text
    required: float | None
    allowed: float | None
    unit: str
    source: Text
    remedy: Text
    working: Text | None = None
    at_least: bool = False
    # The position among its drive's stages of the one that is checked, or None for the drive as a whole.
    stage: int | None = None
    # While this check is unknown, its drive is provisional.
    decides: bool = False
    # A greater load would bring this check nearer to failing, so it limits the load's headroom.
    grows_with_load: bool = False
    # This check says nothing of other speeds than the duty's, so it leaves the range no headroom.
    binds_speeds: bool = False
    # Some limits, such as a borrowed overhung load, are sure enough to fail a drive but not to pass it.
    # Within such a limit `allowed` is None, and the limit is kept here for the headroom.
    ceiling: float | None = None

    def of_stage(self, number: int) -> "Check":
        """Return the check marked with this stage's number, unless it has a number already."""
        if self.stage is not None:
            return self
        return replace(self, stage=number)

    @property
    def utilisation(self) -> float | None:
        """Return the share of the limit that is used, or None where a ratio means nothing. Above 1 fails."""
        if self.required is None or self.allowed is None:
            return None
        # For a lower limit the ratio is turned over, so that a value above 1 still fails.
        used, limit = (self.allowed, self.required) if self.at_least else (self.required, self.allowed)
        if not (limit > 0 and used >= 0):
            return None
        ratio = used / limit
        return ratio if math.isfinite(ratio) else None

    @property
    def share_before_failing(self) -> float | None:
        """Return the utilisation or, where the limit is unknown, the share of the ceiling that is used."""
        if self.allowed is None and self.required is not None and self.ceiling:
            return self.required / self.ceiling
        return self.utilisation

    @property
    def verdict(self) -> Verdict:
        if self.required is None or self.allowed is None:
            return "unknown"
        excess = self.allowed - self.required if self.at_least else self.required - self.allowed
        return "pass" if excess <= ROUNDING * abs(self.allowed) else "fail"

    def to_json(self, lang: str = "en") -> CheckJson:
        return {
            "id": self.id,
            "title": self.title.get(lang),
            "required": self.required,
            "allowed": self.allowed,
            "limit": "minimum" if self.at_least else "maximum",
            "unit": self.unit,
            "utilisation": self.utilisation,
            "verdict": self.verdict,
            "source": self.source.get(lang),
            "working": None if self.working is None else self.working.get(lang),
            "remedy": None if self.verdict == "pass" else self.remedy.get(lang),
            "stage": self.stage,
        }
