"""Gets the rules' advice on one drive, whether it is rated, provisional, specified or inverter-fed."""

from drivesel.inference.conclusions import Advice, Conclusions
from drivesel.selection.drive_facts import facts_of_drive
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part

_ABOUT_A_DRIVE = ("warning", "device", "note")


def conclusions_on(inquiry: Inquiry, drive: Candidate | None, found: bool) -> Conclusions:
    """Run the rules that test a drive. `found` says whether the search gave any rated one."""
    outcome = {"found": found, "backstop_torque": inquiry.facts["holding_torque"]}
    if drive:
        outcome |= facts_of_drive(drive)
    return inquiry.conclusions.with_outcome(outcome)


def advice_on(inquiry: Inquiry, drive: Candidate) -> tuple[Advice, ...]:
    """List the advice on a drive, without what is said of the search as a whole."""
    return tuple(conclusions_on(inquiry, drive, found=drive.verdict == "pass").advice(_ABOUT_A_DRIVE))


def device_parts(inquiry: Inquiry, drive: Candidate) -> tuple[Part, ...]:
    """List one part for each device, described by the advice that gives its setting."""
    devices = conclusions_on(inquiry, drive, found=drive.verdict == "pass").advice(("device",))
    with_settings_last = sorted(devices, key=lambda advice: advice.setting is not None)
    parts = {}
    for advice in with_settings_last:
        if advice.device:
            parts[advice.device] = Part("device", advice.device, quantity=1, specification=advice.text)
    return tuple(parts.values())
