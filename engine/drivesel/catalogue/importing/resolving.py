"""Takes rows as makers print them through each step that makes them ratings."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from drivesel.catalogue.db.validation import COUNTS, TEXT_LIMITS, rating_problems
from drivesel.catalogue.importing.carried_models import settle_carried_models
from drivesel.catalogue.importing.drafting import join_curve_rows
from drivesel.catalogue.importing.drafts import Draft, Log, RatedDraft, by_table
from drivesel.catalogue.importing.ends import settle_ends
from drivesel.catalogue.importing.frame_tables import at_rated_ambient, spread_frame_rows
from drivesel.catalogue.importing.gear_speeds import keep_other_motors, one_row_for_each_speed, settle_speeds
from drivesel.catalogue.importing.gear_tables import settle_powers, settle_torques, with_bare_reducers
from drivesel.catalogue.importing.input_speeds import join_input_speeds
from drivesel.catalogue.importing.merging import Designations, match_stored, merged_values, refuse_ambiguous
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.catalogue.importing.shared_columns import (
    drop_nominal_poles,
    lend_torques,
    settle_shared_speeds,
)
from drivesel.catalogue.records import PACKED_FIELDS, Rating
from drivesel.core.errors import quoted
from drivesel.core.text import tr

_texts = attrgetter(*TEXT_LIMITS)
_counts = attrgetter(*COUNTS)
_packed = attrgetter(*PACKED_FIELDS)

# A count up to this, such as a number of poles, is plainly valid.
_PLAIN_COUNT = 1000
# In a narrower table, a row with only a name may well be a unit.
_FEWEST_CELLS_FOR_A_SUBHEADING = 3

_NAME_ONLY = tr("holds only {name} and was left out.")


@dataclass(frozen=True)
class FormRow:
    """Holds what is known of a row that came from a form: its source, and the stored unit that it edits."""

    citation: str
    row_id: int | None
    edited: Rating | None


def _unrefused(drafts: Sequence[Draft]) -> list[Draft]:
    return [draft for draft in drafts if not draft.refused]


def one_for_each_unit(
    drafts: list[Draft], stored: Sequence[Rating], options: ImportOptions, form: FormRow | None, log: Log
) -> list[Draft]:
    """Turn rows as makers print them into one draft for each unit, with only a `Rating`'s keys.

    The drafts are returned in the file's order. Each step relies on those before it.
    """
    drafts = _unrefused(drafts)
    sheets = dict.fromkeys(draft.table.sheet for draft in drafts)
    sheet_order = {sheet: place for place, sheet in enumerate(sheets)}
    drafts.sort(key=lambda draft: (sheet_order[draft.table.sheet], draft.row.number))
    row_order = {id(draft.row): place for place, draft in enumerate(drafts)}

    # What the maker's columns mean.
    settle_shared_speeds(drafts, log)
    settle_powers(drafts, options, log)
    drafts = settle_carried_models(drafts, log)
    drafts = one_row_for_each_speed(drafts, log)
    drafts = with_bare_reducers(drafts, log)
    settle_torques(drafts, log)
    lend_torques(drafts, log)
    settle_speeds(drafts, log)
    drop_nominal_poles(drafts)
    drafts = at_rated_ambient(drafts, log)
    drafts = join_curve_rows(drafts, log)

    # Which stored unit each row updates.
    if form is None:
        match_stored(drafts, stored, log)
        if not options.replace:
            keep_other_motors(drafts, stored, log)
        drafts = _without_subheadings(drafts, log)
        drafts = spread_frame_rows(drafts, stored, options.replace, log)
        drafts.sort(key=lambda draft: row_order[id(draft.row)])
        if not options.replace:
            refuse_ambiguous(drafts, log)
    elif drafts:
        drafts[0].stored = form.edited

    # What needs the stored figures as well as the row's.
    for of_one_table in by_table(drafts):
        settle_ends(of_one_table, options.torque_order, log)
    drafts = join_input_speeds(_unrefused(drafts), options.replace, log)
    return _unrefused(drafts)


def _without_subheadings(drafts: Sequence[Draft], log: Log) -> list[Draft]:
    """Leave out the rows of a wide table that hold only a name, unless a stored unit has that name."""
    remaining = []
    for draft in drafts:
        cells = draft.row.cells
        filled_cells = len(cells) - cells.count("")
        if draft.stored or len(cells) < _FEWEST_CELLS_FOR_A_SUBHEADING or filled_cells > 1:
            remaining.append(draft)
        else:
            log.note(draft, _NAME_ONLY.format(name=quoted(draft.values["model"])))
    return remaining


def as_ratings(
    drafts: Sequence[Draft], designations: Designations, form: FormRow | None, log: Log
) -> list[RatedDraft]:
    """Make each draft's rating, and refuse the drafts whose rating could not be stored."""
    rows = [(draft, merged_values(draft, form.citation if form else draft.citation, log)) for draft in drafts]
    designations.settle(rows, log)
    rated = []
    for draft, values in rows:
        rating = Rating(*values.values())
        if _needs_validating(rating):
            for problem in rating_problems(rating):
                log.refuse(draft, problem.message, problem.field)
        if not draft.refused:
            rated.append(RatedDraft(draft, rating))
    return rated


def _needs_validating(rating: Rating) -> bool:
    """Return whether a rating may be unfit to store. A plain one is spared the full validation.

    The table reader has vouched for its figures, so only packed values, odd counts and long texts need it.
    """
    return (
        any(_packed(rating))
        or any(not 0 <= count <= _PLAIN_COUNT for count in _counts(rating) if count)
        or sum(map(len, _texts(rating))) > min(TEXT_LIMITS.values())
    )
