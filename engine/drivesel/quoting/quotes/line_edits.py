"""Changes the keys of one line. A changed duty keeps the line's drive, or else asks what to do."""

from collections.abc import Mapping
from dataclasses import replace

from drivesel.core.errors import InputError, NotFoundError, Problem
from drivesel.core.fields import inside
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.quotes.lines import LineMaker, selection_key
from drivesel.quoting.quotes.model import Content, Drive, DriveUnfitError, Line
from drivesel.quoting.quotes.request import Header, LineRequest, read_line
from drivesel.storage import Database

# These were given for one drive, and do not pass to another.
_OF_ONE_DRIVE = ("unit_price", "cost", "lead_time_days", "choices")
_HOW_TO_ANSWER = tr(
    "Repeat the change with an empty designation to select again, "
    "or with this drive's designation and, if it fails, an override to keep it."
)


def new_line(header: Header, keys: Mapping[str, object], position: int, db: Database) -> Line:
    return LineMaker(header, db).line(_request(header, keys, position), position)


def edited_line(
    header: Header, before: Line, changes: Mapping[str, object], position: int, db: Database
) -> Line:
    """Make the line again with these changes. Keys left out stay as they are; an empty value clears one.

    What was typed for the old drive, such as its price, is dropped if the line turns out to have other goods.
    """
    old_keys = to_mapping(before.request)
    if "duty" in changes and changes["duty"] != before.request.duty:
        # An override was given for one duty.
        old_keys.pop("override", None)
    request = _request(header, old_keys | dict(changes), position)
    has_same_parts = request.parts == before.request.parts
    earlier = Content(header, lines=(before,), totals=None)
    maker = LineMaker(header, db, earlier, drop_unknown_parts=has_same_parts)
    if before.drive and _changes_only_the_duty(before.request, request, changes):
        _keep_drive(maker, before.drive, request, position)
    line = maker.line(request, position)
    carries_over = any(key in old_keys and key not in changes for key in _OF_ONE_DRIVE)
    if carries_over and _is_other_goods(before, line):
        old_keys = {key: value for key, value in old_keys.items() if key not in _OF_ONE_DRIVE}
        line = maker.line(_request(header, old_keys | dict(changes), position), position)
    return line


def _request(header: Header, keys: Mapping[str, object], position: int) -> LineRequest:
    try:
        return read_line(keys, header.currency)
    except InputError as error:
        raise InputError(inside(f"lines[{position}]", error)) from None


def _changes_only_the_duty(before: LineRequest, after: LineRequest, changes: Mapping[str, object]) -> bool:
    """Tell whether the duty differs, and nothing says which drive to take for it."""
    if after.duty is None or after.duty == before.duty or "designation" in changes:
        return False
    return selection_key(replace(after, duty=before.duty)) == selection_key(before)


def _keep_drive(maker: LineMaker, quoted: Drive, request: LineRequest, position: int) -> None:
    """Have the maker keep the quoted drive, or raise DriveUnfitError if it does not fit the new duty."""
    try:
        reasons = _why_unfit(quoted, maker.keep_drive(request, quoted), request)
    except NotFoundError as error:
        reasons = [problem.message for problem in error.problems]
    if not reasons:
        return
    message = tr("{drive} does not fit the new duty: {reasons}.")
    refusal = message.format(drive=quoted.designation, reasons=Text.join(reasons, "; ", "；"))
    raise DriveUnfitError([Problem(refusal, f"lines[{position}]"), Problem(_HOW_TO_ANSWER)])


def _why_unfit(quoted: Drive, checked: Drive, request: LineRequest) -> list[Text]:
    if checked.needs_override and not request.override:
        return list(checked.concerns)
    if quoted.motor_kw and checked.motor_kw and checked.motor_kw > quoted.motor_kw:
        message = tr("it needs a motor of {new} kW in place of {old} kW")
        return [message.format(new=checked.motor_kw, old=quoted.motor_kw)]
    return []


def _is_other_goods(before: Line, after: Line) -> bool:
    """Tell whether what was typed for the old drive would now stand for another, or for a larger one."""
    if before.drive is None:
        return False
    if after.title != before.title or after.drive is None:
        return True
    old_kw = before.drive.motor_kw
    new_kw = after.drive.motor_kw
    if old_kw and new_kw and new_kw > old_kw:
        return True
    return after.drive.is_specified and after.drive.parts != before.drive.parts
