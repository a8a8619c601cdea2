"""Says why a family gave nothing. A family is known here by its number in `Index.family_ids`.

The reasons are tried in this order: a rule excludes it; the search cannot use it; or it is searched, and
has no drive. The last is put down to `capacity` if a unit covers the speeds, and else to `speed-range`.
"""

from collections.abc import Iterable

import numpy as np

from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.knowledge import Family, families
from drivesel.knowledge.flexible_drives import chain_data
from drivesel.knowledge.stages import stages
from drivesel.selection import layouts
from drivesel.selection.checks.speeds import speed_error
from drivesel.selection.drives import Candidate
from drivesel.selection.explaining.misses import likely_motor_speeds
from drivesel.selection.figures import Rows
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.results import Rejection
from drivesel.selection.search import Scope, Search
from drivesel.selection.stages.catalogued import TOO_SMALL
from drivesel.selection.stages.variator import Variator
from drivesel.selection.stages.variator_screens import ratio_window

_SEARCH_REASONS = {
    "not-catalogued": tr("The catalogue holds no series of this family."),
    "not-searched": tr("It is outside the series that were asked for."),
    "outside-range": tr("It is outside the office's range."),
    "miniature": TOO_SMALL,
    "shaft-layout": layouts.NOT_AS_ASKED,
    "speed-range": tr("None of its units is known to cover the speeds by itself, and no simple train fits."),
    "capacity": tr("Its units that cover the speeds fail on torque or another check."),
}
# A sample of so many rows is looked at before all of them.
_FIRST_LOOK = 2000


def _covering(inquiry: Inquiry, rows: Rows) -> set[int]:
    """Return the families that have a unit among these which gives the duty's speeds by itself."""
    index = inquiry.index
    speed = inquiry.conversion(rows).speed
    if inquiry.duty.is_fixed:
        bare_outputs = likely_motor_speeds(inquiry) / index["ratio"][rows]
        outputs = np.where(index.role[rows] == Role.GEARMOTOR, index["high"][rows] * speed, bare_outputs)
        covers = speed_error(inquiry, outputs).holds.any(axis=0)
    else:
        least, most = ratio_window(inquiry, rows, speed)
        covers = (least <= 1) & (most >= 1)
    return set(index.family[rows[covers]].tolist())


def _families_covering_speeds(inquiry: Inquiry, wanted: set[int]) -> set[int]:
    """Return those of the `wanted` families that have a unit which gives the duty's speeds by itself."""
    index = inquiry.index
    is_wanted = index.family_mask(wanted)
    rows = np.flatnonzero((inquiry.admitted & is_wanted[index.family_of_series])[index.series_no])
    sample = rows[:: max(1, len(rows) // _FIRST_LOOK)]
    covering = _covering(inquiry, sample)
    if len(rows) <= _FIRST_LOOK:
        return covering
    # The sample has settled some families. Look at every row of the others.
    is_wanted[list(covering)] = False
    return covering | _covering(inquiry, rows[is_wanted[index.family[rows]]])


def _by_search(family: Family, rule: str) -> Rejection:
    return Rejection(family.id, family.name, rule, _SEARCH_REASONS[rule], tr("catalogue search"))


def _by_rules(inquiry: Inquiry, family: Family, series: list[int]) -> Rejection | None:
    """Name the rule that excludes most of a family's series, if the rules exclude them all."""
    exclusions = [inquiry.rulings.exclusions[series_no] for series_no in series]
    if not all(exclusions):
        return None
    rules = [rule for of_series in exclusions for rule in of_series]
    rule = max(rules, key=rules.count)
    return Rejection(family.id, family.name, rule.id, inquiry.conclusions.reason(rule), cite(rule.source))


def _why_not_searched(inquiry: Inquiry, family: Family, series: list[int]) -> str | None:
    """Return the key in `_SEARCH_REASONS` for a family that the search cannot use, or None if it can."""
    if family.id not in inquiry.index.catalogued:
        return "not-catalogued"
    if inquiry.too_small[series].all():
        return "miniature"
    if not inquiry.admitted[series].any():
        return "outside-range" if inquiry.office_range and not inquiry.only_series else "not-searched"
    with_any_other = np.bitwise_or.reduce(layouts.TOGETHER[inquiry.index.layouts[series], layouts.UNKNOWN])
    return None if with_any_other & layouts.wanted(inquiry.duty.shaft_layout) else "shaft-layout"


def _could_be_geared(inquiry: Inquiry, wanted: set[int]) -> set[int]:
    """Return the families with a unit that further stages might make fit.

    To prove that none does would mean composing every long train, so these families are not rejected.
    """
    index = inquiry.index
    is_wanted = index.family_mask(wanted)
    rows = inquiry.open_rows(np.flatnonzero(is_wanted[index.family]))
    if inquiry.duty.is_fixed:
        rows = rows[index["top_torque"][rows] * chain_data().ratio_max >= inquiry.load.max_torque]
    else:
        variators = Variator.options(inquiry, rows[index.role[rows] == Role.RATED])
        rows = variators.row[variators.most_ratio >= stages().ranking.flexible_ratio_min]
    return set(index.family[rows].tolist())


def _without_a_drive(search: Search, wanted: set[int]) -> set[int]:
    """Search for one drive of each of these families, however low it ranks, and return those with none."""
    if not wanted:
        return set()
    index = search.inquiry.index
    all_families = set(range(len(index.family_ids)))
    # Asking for every unit leaves out the drives that have no main unit, and so no family.
    scope = Scope(closed_families=all_families - wanted, units=lambda rows: np.True_)
    for found in search.unfailed(scope):
        scope.closed_families.add(int(index.family[found.row]))
        if scope.closed_families == all_families:
            break
    return all_families - scope.closed_families


def rejections(search: Search, shown: Iterable[Candidate]) -> list[Rejection]:
    """List the families that have no drive for the duty. Those of the drives that are `shown` have one."""
    inquiry = search.inquiry
    index = inquiry.index
    fitting = {stage.family for drive in shown for stage in drive.stages}
    rejected = {}
    searched = set()
    for number, family in enumerate(families().values()):
        if family.id in fitting:
            continue
        is_catalogued = family.id in index.catalogued
        of_family = np.flatnonzero(index.family_of_series == number).tolist()
        # The last entry is the bare family, which stands for it only where the catalogue has no series.
        series = of_family[:-1] if is_catalogued else of_family[-1:]
        if rejection := _by_rules(inquiry, family, series):
            rejected[number] = rejection
        elif family.kind == "reducer" and not (is_catalogued and inquiry.duty.is_fixed):
            # Only a rule rejects gearing that is not catalogued, or that would merely follow a variator.
            continue
        elif why := _why_not_searched(inquiry, family, series):
            rejected[number] = _by_search(family, why)
        else:
            searched.add(number)
    if search.first and not inquiry.single_stage:
        searched -= _could_be_geared(inquiry, searched)
    failing = _without_a_drive(search, searched)
    covering = _families_covering_speeds(inquiry, failing) if failing else set()
    for number in failing:
        family = families()[index.family_ids[number]]
        rejected[number] = _by_search(family, "capacity" if number in covering else "speed-range")
    return [rejected[number] for number in sorted(rejected)]
