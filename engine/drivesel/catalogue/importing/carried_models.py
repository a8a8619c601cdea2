"""Asks whether a model's name heads its rows, where the rating jumps under a name that was carried down.

A name that is printed in the middle of its block leaves that block's first rows under the name before.

For example, R47 below is centred on its three rows. Carried down, the name R37 takes the first of them:

    | R37 | 10 | 200 N·m |
    |     | 20 | 200 N·m |
    |     | 10 | 450 N·m |
    | R47 | 20 | 450 N·m |
    |     | 30 | 450 N·m |
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from drivesel.catalogue.importing.drafts import Draft, Log, by_table
from drivesel.core.errors import quoted
from drivesel.core.text import Text, tr
from drivesel.tabular import Table
from drivesel.tabular.values.questions import PossibleReading, Question, ask, question_id

# Engineering judgement: one frame's rating changes by less than this from one ratio to the next.
_JUMP = 2.0
# A smaller step is doubted too if the rows after it are rated within `_ALIKE` of the next model.
_STEP = 1.4
_ALIKE = 1.15
_TORQUE_KEYS = ("gear_torque", "torque", "greatest_torque", "torque_at_min")

_ASKED = tr(
    "the rating jumps from {before} to {after} N·m under the name {model}, which is only carried down "
    "from above. Which model is this row?"
)
_AT_TOP = tr("Each name stands on its model's first row.")
_CENTRED = tr("Each name stands inside its model's rows, which begin where the rating jumps.")
_UNNAMED = tr("The rows after a jump have no name, and are left out.")
_RATED = tr("{model} is rated {torque} N·m")
_LEFT_OUT = tr("left out")
_RENAMED = tr("is taken as model {model}, as you answered.")
_DROPPED = tr("has no model's name and was left out, as you answered.")


class _ModelBlock(NamedTuple):
    """Holds a row with a name and the rows that carry it, and the next row with a name of its own."""

    rows: list[Draft]
    following: Draft | None


class _Jump(NamedTuple):
    """Holds a block whose rating jumps, and the place in it of the first row after the jump."""

    block: _ModelBlock
    place: int


def _gear_torque(draft: Draft) -> float:
    """Return what the gears carry, or 0 where the row does not say. A gearmotor's `torque` is its motor's."""
    values = draft.values
    if values.get("motor_kw"):
        return values.get("gear_torque") or 0.0
    torque = next((values[key] for key in _TORQUE_KEYS if values.get(key)), 0.0)
    return max(torque) if isinstance(torque, tuple) else torque


def _rating_step(first: Draft, second: Draft) -> float:
    """Return the greater of two rows' ratings over the lesser, or 1 for rows that do not compare."""
    torques = (_gear_torque(first), _gear_torque(second))
    if min(torques) <= 0 or first.values.get("variant") != second.values.get("variant"):
        return 1.0
    return max(torques) / min(torques)


def _blocks(drafts: Sequence[Draft]) -> list[_ModelBlock]:
    """Return the blocks of one table in which a name is carried down."""
    heading = drafts[0].table.heading("model")
    if heading is None or heading.stated:
        return []
    if not any("" in draft.row.cells for draft in drafts):
        return []
    runs: list[list[Draft]] = []
    for draft in drafts:
        cells = draft.row.cells
        is_carried = heading.index < len(cells) and cells[heading.index] == ""
        if is_carried and runs and runs[-1][0].values["model"] == draft.values["model"]:
            runs[-1].append(draft)
        else:
            runs.append([draft])
    followers = [*(run[0] for run in runs[1:]), None]
    return [
        _ModelBlock(run, following) for run, following in zip(runs, followers, strict=True) if len(run) > 1
    ]


def _row_to_compare(block: _ModelBlock, place: int) -> Draft:
    """Return the nearest row above that has the same input speed, or else the row itself."""
    row = block.rows[place]
    speed = row.values.get("input_speed")
    earlier = (block.rows[above] for above in reversed(range(place)))
    return next((above for above in earlier if above.values.get("input_speed") == speed), row)


def _first_jump(block: _ModelBlock) -> int | None:
    """Return the place in the block of the first row after a jump in rating."""
    for place, row in enumerate(block.rows):
        step = _rating_step(_row_to_compare(block, place), row)
        if step >= _JUMP or (step >= _STEP and _are_like_the_next_model(block, place)):
            return place
    return None


def _are_like_the_next_model(block: _ModelBlock, place: int) -> bool:
    """Return whether all a block's rows from this place on are rated much as the next model is."""
    following = block.following
    if following is None or not _gear_torque(following):
        return False
    return all(_rating_step(row, following) <= _ALIKE for row in block.rows[place:])


def _start_of_next_model(block: _ModelBlock) -> int:
    """Return the place of the next model's first row, if names stand inside their blocks."""
    if block.following is None:
        return _first_jump(block) or len(block.rows)
    steps = [_rating_step(above, row) for above, row in pairwise([*block.rows, block.following])]
    # Of equal steps the last is taken, so that the fewest rows are renamed.
    return max(range(1, len(steps) + 1), key=lambda place: (steps[place - 1], place))


def _question(jumps: Sequence[_Jump]) -> Question:
    """Return the one question about all these jumps, with the first as its example."""
    block, place = jumps[0]
    row = block.rows[place]
    torque = _gear_torque(row)
    as_printed = _RATED.format(model=row.values["model"], torque=torque)
    if block.following:
        renamed = _RATED.format(model=block.following.values["model"], torque=torque)
        as_centred = PossibleReading("centred", _CENTRED, renamed)
    else:
        as_centred = PossibleReading("centred", _UNNAMED, _LEFT_OUT)
    # The answer is kept only while the same models are in doubt.
    words = Text.join(dict.fromkeys(jump.block.rows[0].values["model"] for jump in jumps)).en
    message = _ASKED.format(
        before=_gear_torque(_row_to_compare(block, place)), after=torque, model=quoted(row.values["model"])
    )
    at_row = row.problem(message, "model")
    return Question(
        message,
        at_row.field,
        row=at_row.row,
        id=question_id("carried model", words),
        words=words,
        readings=(as_centred, PossibleReading("top", _AT_TOP, as_printed)),
        example_row=at_row.row,
    )


def _centre_names(blocks: Sequence[_ModelBlock], log: Log) -> None:
    """Give the rows after each block's greatest step to the next model, or drop them if there is none."""
    for block in blocks:
        for row in block.rows[_start_of_next_model(block) :]:
            if block.following:
                row.values["model"] = block.following.values["model"]
                log.note(row, _RENAMED.format(model=quoted(row.values["model"])), "model")
            else:
                row.refused = True
                log.note(row, _DROPPED, "model")


def name_first_rows(table: Table, answers: Mapping[str, str]) -> None:
    """Give the rows above the first name to that model, if names are said to stand inside their blocks."""
    if "centred" not in answers.values():
        return
    first = next((place for place, row in enumerate(table.rows) if row.values.get("model")), 0)
    for row in table.rows[:first]:
        if len(row.problems) == 1 and not row.values.get("model"):
            row.values["model"] = table.rows[first].values["model"]
            row.problems = ()


def settle_carried_models(drafts: list[Draft], log: Log) -> list[Draft]:
    """Ask one question about all the file's jumps, act on any answer, and return the drafts that remain."""
    blocks = [block for rows in by_table(drafts) for block in _blocks(rows) if block.rows[0].is_reducer]
    jumps = [_Jump(block, place) for block in blocks if (place := _first_jump(block))]
    if not jumps:
        return drafts
    table = jumps[0].block.rows[0].table
    answer = ask(table, _question(jumps))
    if answer is None:
        # `ask` has just added the question to the table's problems.
        log.problems.append(table.problems[-1])
        # What the audit said of these rows under the wrong name would only mislead.
        in_doubt = {id(row) for block, place in jumps for row in block.rows[place:]}
        return [draft for draft in drafts if id(draft) not in in_doubt]
    if answer == "centred":
        _centre_names(blocks, log)
    return [draft for draft in drafts if not draft.refused]
