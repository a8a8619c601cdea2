"""Finds the inverter drive that stands beside the variator."""

import math
from collections.abc import Iterable, Iterator

from drivesel.knowledge.inverters import inverters
from drivesel.knowledge.motors import motors, nominal_speed
from drivesel.knowledge.stages import stages
from drivesel.selection.assembly import assemble
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.offering.office_range import series_in_range, with_our_units
from drivesel.selection.offering.specifying import final_stage
from drivesel.selection.search import Scope, Search
from drivesel.selection.stages import kinds_of
from drivesel.selection.stages.inverter import Inverter, how_geared
from drivesel.selection.stages.specified import Specified


def _direct(inquiry: Inquiry) -> Candidate | None:
    """Return the smallest motor that needs no gearing, and of those the most usual."""
    data = inverters()
    duty = inquiry.duty
    if inquiry.final_stage != "any" or duty.shaft_layout not in ("any", "coaxial"):
        return None
    suitable = []
    for usual in motors().speeds:
        share_of_base_speed = inquiry.load.high / nominal_speed(usual.poles, duty.supply_hz)
        if data.direct_from <= share_of_base_speed <= data.overspeed:
            inverter = Inverter.sized(inquiry, usual.poles, gearing=())
            if inverter and inquiry.load.high <= data.overspeed * inverter.motor.speed:
                suitable.append(inverter)
    suitable.sort(key=lambda inverter: inverter.motor.kw)
    drives = [assemble(inquiry, [inverter]) for inverter in suitable]
    return next((drive for drive in drives if drive.verdict != "fail"), None)


def _with_gear_unit_to_specify(inquiry: Inquiry) -> Candidate | None:
    """Return an inverter drive whose gear unit, of no maker, runs the motor at the speed aimed at."""
    geared = how_geared(inquiry)
    hz = inquiry.duty.supply_hz
    final = final_stage(inquiry)
    output_speed = inquiry.load.high * math.prod(stage.ratio for stage in final)
    poles = geared.poles
    _, fastest_share = geared.top
    # A shaft faster than the usual motor can still need gears, to turn a corner.
    if output_speed > fastest_share * nominal_speed(poles, hz):
        poles = min(usual.poles for usual in motors().speeds)
    ratio = max(geared.aim * nominal_speed(poles, hz) / output_speed, 1.0)
    gearing = [Specified(inquiry, ratio), *final]
    inverter = Inverter.sized(inquiry, poles, gearing)
    return assemble(inquiry, [inverter, *gearing]) if inverter else None


def _first_in_production(search: Search) -> Candidate | None:
    """Return a search's first drive that does not fail, if it is in production."""
    found = next(search.unfailed(Scope()), None)
    return found.drive if found and found.drive.is_production else None


def _with_production_gearing(inquiry: Inquiry) -> Candidate | None:
    """Return the best drive with production gearing. The office's range goes first, unless it fits poorly."""
    layouts = kinds_of(stages().layouts.inverter)
    if inquiry.office_range and not inquiry.only_series:
        ours = _first_in_production(Search(with_our_units(inquiry), layouts, needed=series_in_range(inquiry)))
        if ours and not ours.poor_fit:
            return ours
    return _first_in_production(Search(inquiry, layouts))


def _geared(inquiry: Inquiry) -> list[Candidate]:
    """List the best drive with production gearing, and then the one with a gear unit to specify."""
    drives = [_with_production_gearing(inquiry), _with_gear_unit_to_specify(inquiry)]
    return [drive for drive in drives if drive]


def _drives(inquiry: Inquiry) -> Iterator[Candidate]:
    """Yield inverter drives, best first. A direct one leads, unless gearing would save much of its motor.

    A drive may come twice, which does no harm, as `_best` takes only one.
    """
    direct = _direct(inquiry)
    if direct is None:
        yield from _geared(inquiry)
        return
    kw_worth_gearing = (direct.motor_kw or 0.0) * (1 - inverters().much_smaller)
    # Where the load alone needs more than that, no geared motor is small enough. The direct drive then
    # comes at once, and the search for gearing is made only if the caller refuses it.
    if kw_worth_gearing < inquiry.load.max_power * inquiry.motor_margin:
        yield direct
    geared = _geared(inquiry)
    yield from (drive for drive in geared if (drive.motor_kw or 0.0) <= kw_worth_gearing)
    yield direct
    yield from geared


def _best(drives: Iterable[Candidate]) -> Candidate | None:
    """Return the first drive that does not fail. One that the rules call a poor fit is a last resort."""
    first_poor = None
    for drive in drives:
        if drive.verdict == "fail":
            continue
        if not drive.poor_fit:
            return drive
        if first_poor is None:
            first_poor = drive
    return first_poor


def inverter_drive(inquiry: Inquiry) -> Candidate | None:
    """Return the best inverter drive. A fixed speed, a linear drive or too great a power has none."""
    if inquiry.duty.is_fixed or inquiry.duty.is_linear:
        return None
    return _best(_drives(inquiry))
