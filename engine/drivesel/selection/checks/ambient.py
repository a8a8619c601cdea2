"""Checks the temperature of the surroundings."""

from collections.abc import Iterator

from drivesel.checks import thermal
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.duty import Duty
from drivesel.knowledge.factors import factors
from drivesel.selection.train import Fitted


def is_too_hot(duty: Duty) -> bool:
    """Say whether the air is as hot as the oil may ever be, so that no unit can shed any heat."""
    return duty.ambient_temperature >= thermal.USUAL_OIL_LIMIT


def ambient(last: Fitted) -> Iterator[Check]:
    """Check the air's temperature against the range that ratings hold for."""
    limits = factors().limits
    given = last.duty.ambient_temperature
    title = tr("Ambient temperature")
    rated = float(limits.ambient_temperature.value)
    if given < limits.coldest_ambient.value:
        remedy = tr("Ask the maker whether each part can start and run at {t} °C.").format(t=given)
        yield Check(
            "ambient",
            title,
            required=given,
            allowed=None,
            unit="°C",
            source=cite(limits.coldest_ambient.source),
            remedy=remedy,
            at_least=True,
        )
        return
    remedy = tr(
        "Cool the surroundings to {t} °C, or ask the maker for the rating and cooling at {ambient} °C."
    ).format(t=rated, ambient=given)
    # Between the rated temperature and the oil's limit the sources give no derating, so it stays unknown.
    allowed = None if given > rated and not is_too_hot(last.duty) else rated
    yield Check(
        "ambient",
        title,
        required=given,
        allowed=allowed,
        unit="°C",
        source=cite(limits.ambient_temperature.source),
        remedy=remedy,
    )
