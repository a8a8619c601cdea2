"""Holds the checks that only variators have."""

from collections.abc import Iterator
from contextlib import suppress

from drivesel.checks import life
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.text import tr, tr_in
from drivesel.selection.checks.demand import Demand, or_nan
from drivesel.selection.figures import Figures
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Fitted


def pitch_limit(inquiry: Inquiry, rows: Figures) -> Demand:
    """Set the traverse that the duty needs for each turn against a traverse unit's longest."""
    return Demand(or_nan(inquiry.duty.pitch), inquiry.index["pitch_max"][rows])


def pitch(fitted: Fitted) -> Iterator[Check]:
    rating = fitted.component.rating
    if fitted.duty.is_linear and rating:
        demand = pitch_limit(fitted.inquiry, fitted.component.row)
        remedy = tr("Ask for a size with a longer pitch.")
        yield demand.as_check(
            "pitch", tr("Traverse per turn"), unit="mm", source=cite(rating.source), remedy=remedy
        )


def fatigue_life(fitted: Fitted) -> Iterator[Check]:
    """Compare a traction drive's life under the duty's load spectrum with its life at rated load."""
    spectrum = fitted.duty.spectrum
    curve = fitted.curve
    contact = fitted.family.conversion
    relative_life = None
    if fitted.duty.is_linear or contact == "other":
        return
    remedy = tr("Give a load spectrum to compare the life with that at rated load.")
    if spectrum and curve:
        remedy = tr("Lighten the spectrum, or take a larger size.")
        with suppress(InputError, ZeroDivisionError):
            steps = [(torque / curve.torque(speed), share) for speed, torque, share in spectrum]
            relative_life = life.relative_life(steps, "line" if contact == "line-contact" else "point")
    title = tr_in("variator checks", "Life over life at rated load")
    source = "handbook eqs. 2-99 and 2-100"
    yield Check(
        "life",
        title,
        required=relative_life,
        allowed=1.0,
        unit="",
        source=cite(source),
        remedy=remedy,
        at_least=True,
    )
