"""Checks the overhung and axial loads on a stage's output shaft."""

from collections.abc import Iterator

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.selection.checks.demand import Demand, known, or_nan
from drivesel.selection.figures import Figures
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Fitted

_SOURCE = "handbook section 9.1.2"
BORROWED_LIMIT = tr(
    "This ratio has no printed overhung load, and a like ratio takes less than this. Take a larger size."
)


def overhung(inquiry: Inquiry, factor: Figures, torque: Figures, wheel: Figures, allowed: Figures) -> Demand:
    """Set what the machine's sprocket, gear or pulley puts on the last shaft against what that allows.

    `factor` is the service factor, and `wheel` the series' factor for this kind of wheel.
    """
    duty = inquiry.duty
    required = duty.radial_load or 0.0
    if duty.element_diameter:
        # A torque in N·m over half a diameter in mm gives 2000 T / d newtons.
        required += 2000 * factor * torque * np.nan_to_num(wheel, nan=1.0) / duty.element_diameter
    return Demand(required, allowed)


def axial(inquiry: Inquiry, allowed: Figures) -> Demand:
    """Set the machine's thrust against what the last shaft allows."""
    return Demand(inquiry.duty.axial_load or 0.0, allowed)


def most_radial_load(inquiry: Inquiry, rows: Figures) -> Figures:
    """Return the overhung load above which a unit fails: its own, or else a slower ratio's."""
    printed = inquiry.index["radial_load"][rows]
    return np.where(np.isnan(printed), inquiry.index["frame_radial_load"][rows], printed)


def _remedy(demand: Demand) -> Text:
    if known(demand.allowed) is None:
        return tr("Ask the maker for the allowed shaft loads and overhung-load factors.")
    return tr("Carry the load on bearings of its own, or take a larger size.")


def _overhung_check(fitted: Fitted) -> Check:
    """Check the radial load on the output shaft.

    Without the unit's own rating, or the series' factor for the wheel, the check can fail but not pass.
    """
    duty = fitted.duty
    rating = fitted.component.rating
    series_no = fitted.component.series_no
    wheel = None if series_no is None else known(fitted.inquiry.wheel_factors[series_no])
    row = fitted.component.row
    most = np.nan if row is None else float(most_radial_load(fitted.inquiry, row))
    demand = overhung(fitted.inquiry, fitted.factor.value, fitted.shaft.torque, or_nan(wheel), most)
    working = None
    if duty.element_diameter:
        working = tr("{given} N + 2000 × {k} × {t} N·m × {f} / {d} mm").format(
            given=duty.radial_load or 0.0,
            k=fitted.factor.value,
            t=fitted.shaft.torque,
            f=wheel or tr("1 (the series gives no factor)"),
            d=duty.element_diameter,
        )
    # Without its own rating, and the series' factor for a wheel, it can fail but not pass.
    has_own_rating = bool(rating and rating.radial_load)
    lacks_wheel_factor = bool(duty.element_diameter) and not wheel
    if demand.holds and (lacks_wheel_factor or not has_own_rating):
        demand = Demand(demand.required, np.nan)
    fails_borrowed_limit = demand.exceeded and not has_own_rating
    return demand.as_check(
        "radial-load",
        tr("Overhung load"),
        unit="N",
        source=cite(_SOURCE),
        remedy=BORROWED_LIMIT if fails_borrowed_limit else _remedy(demand),
        working=working,
        grows_with_load=True,
        binds_speeds=True,
        ceiling=known(most),
    )


def _not_given(fitted: Fitted) -> Iterator[Check]:
    """Yield the loads that such a machine puts on the shaft, and that the duty leaves out."""
    if not fitted.inquiry.conclusions.facts["loads_the_shaft"] or fitted.component.any_ratio:
        return
    remedy = tr("Give this load, or 0 if the machine's own bearings take it.")
    if fitted.duty.radial_load is None:
        yield Check(
            "radial-load",
            tr("Overhung load"),
            required=None,
            allowed=None,
            unit="N",
            source=cite("judgement"),
            remedy=remedy,
        )
    if fitted.duty.axial_load is None:
        yield Check(
            "axial-load",
            tr("Axial load"),
            required=None,
            allowed=None,
            unit="N",
            source=cite("judgement"),
            remedy=remedy,
        )


def from_the_machine(fitted: Fitted) -> Iterator[Check]:
    """Check the overhung and axial loads that the machine puts on the last stage's shaft."""
    duty = fitted.duty
    yield from _not_given(fitted)
    if duty.radial_load or duty.element_diameter:
        yield _overhung_check(fitted)
    if duty.axial_load:
        rating = fitted.component.rating
        allowed = rating.axial_load if rating else None
        demand = axial(fitted.inquiry, or_nan(allowed))
        yield demand.as_check(
            "axial-load", tr("Axial load"), unit="N", source=cite(_SOURCE), remedy=_remedy(demand)
        )
