"""Prints selections and drives for the terminal.

A selection is printed as a ranking, with `SummaryLine`s above and below it. It should fit one screen, so the
lines that are least needed are left out first, and then the end of the ranking.
"""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from string import ascii_uppercase
from typing import NamedTuple

from drivesel.cli.common import display_width, print_table, shown
from drivesel.core.text import Text, tr
from drivesel.reports import phrases
from drivesel.selection.results import Candidate, Selection

MAX_WIDTH = 120
SCREEN_LINES = 30
# So many drives of a ranking are listed, however full the screen is.
ALWAYS_RANKED = 2
# The columns and lines of a terminal that does not tell its size.
_USUAL_TERMINAL = (110, 24)
# A terminal no wider than this is left to fold lines itself.
_TOO_NARROW = 20
# A line is never broken within so many characters of its start.
_SHORTEST_LINE = 10
_HEADINGS = {
    "specification": tr("No catalogued production unit fits. Specify"),
    "poor_fit": tr("Strong enough, but a poor fit"),
    "inverter_leads": tr("Recommended, with an inverter"),
    "specified_instead": tr("The catalogued units are a poor fit. Specify"),
}


class Need(IntEnum):
    """Says how much a line of the summary matters. The least go first when the screen is full."""

    SPARE = 0
    DETAIL = 1
    USEFUL = 2
    ESSENTIAL = 3


class SummaryLine(NamedTuple):
    label: Text | str
    text: Text | str
    need: Need = Need.ESSENTIAL


_BLANK = SummaryLine("", "")


def say(label: Text | str, text: Text | str, lang: str) -> None:
    """Print a labelled line."""
    print(*_folded(label, text, lang), sep="\n")


def _is_joined(before: str, after: str) -> bool:
    """Tell whether a line may not break between these two characters.

    Chinese may break anywhere but before its punctuation, and other words only at a space.
    """
    if after in "，。；：、）":
        return True
    are_both_narrow = display_width(before + after) <= 2
    return are_both_narrow and " " not in (before, after)


def _break_point(text: str, width: int) -> int:
    """Return the last place within `width` at which the text may break, or else half the width."""
    end = max(at for at in range(1, width + 1) if display_width(text[:at]) <= width)
    while end > _SHORTEST_LINE and _is_joined(text[end - 1], text[end]):
        end -= 1
    return end if end > _SHORTEST_LINE else width // 2


def _folded(label: Text | str, text: Text | str, lang: str) -> Iterator[str]:
    """Yield `label: text` in lines that fit the terminal. The lines after the first are indented."""
    width = min(shutil.get_terminal_size(_USUAL_TERMINAL).columns, MAX_WIDTH)
    title = shown(label, lang)
    words = shown(text, lang)
    rest = phrases.labelled(title, words).get(lang) if title.strip() else title + words
    while width > _TOO_NARROW and display_width(rest) > width:
        end = _break_point(rest, width)
        yield rest[:end].rstrip()
        rest = "    " + rest[end:].lstrip()
    yield rest


def print_checks(drive: Candidate, lang: str) -> None:
    """Print a drive's checks. In a train, each is numbered by its stage."""
    header = [tr("Check"), tr("Required"), tr("Allowed"), tr("Used"), tr("Verdict"), tr("Source")]
    rows = []
    for check in phrases.checks_by_stage(drive):
        title = check.title
        if len(drive.stages) > 1 and check.stage is not None:
            title = Text.join((f"{check.stage + 1}.", title), en=" ", zh=" ")
        required = phrases.amount(check.required, check.unit)
        allowed = phrases.amount(check.allowed, check.unit)
        used = phrases.share(check.utilisation)
        rows.append([title, required, allowed, used, phrases.CHECK_VERDICTS[check.verdict], check.source])
    print_table(header, rows, lang)


def print_parts(drive: Candidate, lang: str) -> None:
    for part in drive.parts:
        label = Text.of("  {n} × {part}").format(n=part.quantity, part=phrases.part_name(drive, part))
        say(label, part.specification, lang)


def print_comparison(drives: Sequence[Candidate], lang: str) -> None:
    """Print drives side by side. Their names are too long for columns, and stand above by letter."""
    # After Z come AA, BB and so on.
    letters = [ascii_uppercase[n % 26] * (1 + n // 26) for n in range(len(drives))]
    for letter, drive in zip(letters, drives, strict=True):
        say(letter, Text.join((drive.designation, phrases.train_name(drive)), " · ", " · "), lang)
    print()
    rows = [[label, *cells] for label, cells in phrases.comparison_rows(drives) if label != tr("Series")]
    print_table(["", *letters], rows, lang)


def _print_ranking(
    title: Text, drives: Sequence[Candidate], offer: Candidate | None, prices: Mapping[str, Text], lang: str
) -> None:
    header: list[Text | str] = ["#", title, tr("Motor kW"), "r/min", tr("Used")]
    if prices:
        header.append(tr("Price"))
    rows = []
    for drive in drives:
        speeds = phrases.span(drive.speed_min, drive.speed_max, "")
        row = [drive.rank, drive.designation, drive.motor_kw, speeds, phrases.share(drive.utilisation)]
        if prices:
            row.append(prices.get(drive.designation))
        rows.append([*row, phrases.note(drive, offer)])
    print_table([*header, ""], rows, lang)


def _leading_lines(selection: Selection) -> Iterator[SummaryLine]:
    """Yield the lines above the ranking: the duty, and the drive that is offered for it."""
    duty = selection.duty
    drive = selection.offer
    yield SummaryLine(duty.name or tr("Duty"), phrases.duty_line(duty))
    if duty.typed_with_units:
        yield SummaryLine(tr("  Given"), phrases.typed_line(duty), Need.USEFUL)
    yield _BLANK
    if selection.outside_range:
        yield SummaryLine("", phrases.NONE_OF_OURS)
    if drive:
        yield from _what_to_buy(selection, drive)
        yield from _how_it_fits(selection, drive)
        yield _BLANK


def _what_to_buy(selection: Selection, drive: Candidate) -> Iterator[SummaryLine]:
    headline = Text.of(drive.designation)
    off_speed = phrases.off_speed(drive)
    if off_speed.en:
        headline = Text.join((headline, off_speed), ". ", "。")
    yield SummaryLine(_HEADINGS.get(phrases.standing(selection, drive), tr("Recommended")), headline)
    if drive is selection.inverter:
        yield SummaryLine("  ", phrases.inverter_verdict(drive))
    wanted = phrases.to_specify(drive)
    if wanted.en:
        yield SummaryLine(tr("  Ask any maker for"), wanted)
    if stage_lines := dict.fromkeys(phrases.stage_line(stage) for stage in drive.stages if stage.rating):
        yield SummaryLine("  ", Text.join(stage_lines, "; ", "；"), Need.USEFUL)
    yield SummaryLine(tr("  Motor"), drive.motor)
    if len(drive.parts) > 1:
        yield SummaryLine(tr("  Parts"), phrases.parts_line(drive), Need.DETAIL)
    for part in drive.parts:
        if part.kind == "belt":
            yield SummaryLine(f"  {part.designation}", part.specification, Need.USEFUL)


def _how_it_fits(selection: Selection, drive: Candidate) -> Iterator[SummaryLine]:
    yield SummaryLine(tr("  Service factor"), phrases.factor_line(drive), Need.DETAIL)
    if drive.headroom:
        yield SummaryLine(tr("  Headroom"), phrases.headroom_line(drive), Need.USEFUL)
    if drive.open_questions and not phrases.to_specify(drive).en:
        yield SummaryLine(tr("  Not checked, for lack of data"), phrases.not_checked(drive))
    if drive.poor_fit:
        yield SummaryLine("  ", phrases.poor_fit_line(drive))
        if selection.specification and selection.specification is not drive:
            yield SummaryLine(
                tr("  Instead, from any maker"), phrases.specification_line(selection.specification)
            )
    series = drive.main.series_record
    if selection.duty.mounting == "vertical" and series and series.ordering_note:
        yield SummaryLine(tr("  Ordering"), series.ordering_note)


def _other_ways(selection: Selection, in_full: bool) -> Iterator[SummaryLine]:
    """Yield the lines under the ranking, about the drives that are not in it."""
    offer = selection.offer
    if offer and offer.is_inverter_fed and offer.verdict == "pass" and not in_full:
        # Beside a rated inverter drive, variators that fall short or lack a rating only distract.
        if selection.candidates:
            yield _BLANK
        return
    if not (selection.candidates or offer):
        yield SummaryLine("", tr("No rated drive fits."))
    for miss in selection.near_misses:
        label = tr("  Nearest, {name}").format(name=miss.designation)
        yield SummaryLine(label, phrases.to_change(miss), Need.DETAIL if offer else Need.ESSENTIAL)
    if selection.candidates or selection.near_misses or not offer:
        yield _BLANK
    yield from _alternatives(selection)


def _alternatives(selection: Selection) -> Iterator[SummaryLine]:
    """Yield the specification, the inverter drive and the provisional drives, unless one is the offer."""
    offer = selection.offer
    specified = selection.specification
    inverter = selection.inverter
    # Under an offer that is a poor fit, the specification has been given already.
    if specified and specified is not offer and not (offer and offer.poor_fit):
        yield SummaryLine(tr("Or from any maker"), phrases.specification_line(specified), Need.DETAIL)
    if inverter and inverter is not offer:
        text = tr("{drive}. {more}").format(
            drive=inverter.designation, more=phrases.inverter_verdict(inverter)
        )
        yield SummaryLine(tr("With an inverter"), text)
    if selection.provisional:
        names = Text.join((drive.designation for drive in selection.provisional), "; ", "；")
        yield SummaryLine(tr("Provisional, ask the maker"), names, Need.SPARE if offer else Need.ESSENTIAL)
        if not offer:
            first = selection.provisional[0]
            yield SummaryLine(f"  {first.designation}", phrases.to_ask(first))


def _advice_lines(selection: Selection) -> Iterator[SummaryLine]:
    """Yield the closing lines: warnings and devices, what was assumed, and how to learn more."""
    for advice in selection.advice:
        if advice.kind not in ("note", "preference"):
            yield SummaryLine(phrases.ADVICE_KINDS[advice.kind], advice.text)
    if deciding := phrases.decisive(selection):
        yield SummaryLine(tr("Assumed, and deciding the choice"), phrases.assumption_line(deciding))
    others = [assumption for assumption in selection.assumptions if assumption not in deciding]
    listed = phrases.weighty(others)
    rest = tr("{n} more, listed by --trace").format(n=len(others) - len(listed))
    parts = [phrases.assumption_line(listed), rest] if listed else [rest]
    yield SummaryLine(tr("Assumed"), Text.join(parts, "; ", "；"), Need.USEFUL)
    closing = tr("{n} families were not offered. For the reasons, use --trace or drivesel explain.")
    yield SummaryLine("", closing.format(n=len(selection.rejected)))


def _make_room(lines: Sequence[SummaryLine], table_height: int, lang: str) -> tuple[set[SummaryLine], int]:
    """Choose lines to leave out until the rest fit one screen: the least needed first, then the longest.

    Return those lines, and by how many lines of the terminal the screen is still too short.
    """
    heights = {line: len(list(_folded(line.label, line.text, lang))) for line in lines}
    excess = sum(heights[line] for line in lines) + table_height - SCREEN_LINES
    left_out = set()
    for line in sorted(heights, key=lambda line: (line.need, -heights[line])):
        if excess > 0 and line.need < Need.ESSENTIAL:
            left_out.add(line)
            excess -= heights[line]
    return left_out, excess


def print_selection(
    selection: Selection, lang: str, prices: Mapping[str, Text] | None = None, in_full: bool = False
) -> None:
    """Print the answer. Unless `in_full`, details give way until it fits one screen.

    Warnings and devices never give way.
    """
    groups = phrases.by_range(selection)
    above = list(_leading_lines(selection))
    below = [*_other_ways(selection, in_full), *_advice_lines(selection)]
    left_out: set[SummaryLine] = set()
    excess = 0
    if not in_full:
        table_height = sum(1 + len(drives) for _, drives in groups)
        left_out, excess = _make_room([*above, *below], table_height, lang)

    def print_lines(lines: list[SummaryLine]) -> None:
        for line in lines:
            if line not in left_out:
                say(line.label, line.text, lang)

    print_lines(above)
    for heading, drives in groups:
        listed = drives
        if excess > 0:
            # One further line goes to saying how many drives are not listed.
            listed = drives[: max(ALWAYS_RANKED, len(drives) - excess - 1)]
        _print_ranking(heading or tr("Drive"), listed, selection.offer, prices or {}, lang)
        if unlisted := len(drives) - len(listed):
            say("", tr("{n} more, listed by --trace").format(n=unlisted), lang)
    print_lines(below)


def print_trace(selection: Selection, lang: str) -> None:
    """Print every assumption, the machine's working, and each rule that fired with its reason."""
    say(tr("Assumed"), phrases.assumption_line(selection.assumptions), lang)
    for step in selection.working:
        say(step.title, step.equation, lang)
    for firing in selection.trace:
        facts = ", ".join(f"{name} = {value.get(lang)}" for name, _, value in firing.facts)
        derived = ", ".join(f"{name} = {value.get(lang)}" for name, _, value in firing.derived)
        outcome = derived or ", ".join(firing.actions)
        say(firing.rule, f"{facts} → {outcome}", lang)
        say("    ", f"{firing.reason.get(lang)} [{firing.source.get(lang)}]", lang)
