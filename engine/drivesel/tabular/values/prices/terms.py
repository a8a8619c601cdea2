"""Works out the currency, scale, pieces, tax and dates that a file gives to each price of a column."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property

from drivesel.tabular.model import COST, Heading
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.pieces import split_break
from drivesel.tabular.phrases.sentences import said_of_prices
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Terms, agreed, overlay
from drivesel.tabular.phrases.vocabulary import mentions
from drivesel.tabular.values.column_terms import ColumnContext, ColumnTerms
from drivesel.tabular.values.prices import doubts
from drivesel.tabular.values.prices.doubts import PriceDoubt
from drivesel.tabular.values.remarks import RemarkRow


def basis_given(answers: Mapping[str, str]) -> Terms:
    """Return what the user says of a file that is silent: the answers `scale`, `per` and `tax`."""
    terms = {}
    if scale := answers.get("scale"):
        terms["scale"] = Statement("scale", Decimal(scale), f"--answer scale={scale}", gives_way=True)
    if pieces := answers.get("per"):
        terms["per"] = Statement("per", Decimal(pieces), f"--answer per={pieces}", gives_way=True)
    if tax := answers.get("tax"):
        terms["taxed"] = Statement("taxed", tax == "included", f"--answer tax={tax}", gives_way=True)
    return terms


class MoneyTerms(ColumnTerms):
    """Gathers the terms of a column of money.

    Wherever it is in doubt it follows `answers`, and lists the doubt in `doubts_met`, by its id.
    `knows_currency` says that the user or the cells themselves give a currency.
    """

    def __init__(self, context: ColumnContext, answers: Mapping[str, str], knows_currency: bool) -> None:
        super().__init__(context)
        self._answers = answers
        self._knows_currency = knows_currency
        self._terms_by_section: dict[int, Terms] = {}
        self.doubts_met: dict[str, PriceDoubt] = {}

    def of_row(self, section: int, in_row: Sequence[Statement]) -> Terms:
        """Return the terms of a row in this section that makes the statements `in_row` of itself.

        The row's own statements are laid over the section's. A topic that is still open is then filled from
        what a side column says of other rows, from weak statements, or from the user's `basis_given`.
        """
        if section not in self._terms_by_section:
            self._terms_by_section[section] = self.of_section(section)
        stated = [statement for statement in in_row if statement.topic != "unsaid"]
        gaps = [statement for statement in in_row if statement.topic == "unsaid"]
        own = self.side_by_side(self._decided(stated))
        terms = dict(self.nearer(self._terms_by_section[section], own))
        for gap in gaps:
            if gap.value not in terms:  # its value is the topic that the row lacks
                terms = {**agreed(self._decide(doubts.unsaid(gap))), **terms}
        self._fill_in_weak(terms, [*in_row, *self._undecided_around(section), *self._weak_in_titles])
        terms = {**basis_given(self._answers), **terms}
        # A pack's size in the header or in a side column is emphatic, and the price may then be the pack's.
        pack = terms.get("pack")
        says_what_is_priced = "per" in terms or "piece" in terms
        if pack and pack.is_emphatic and pack.value != 1 and not says_what_is_priced:
            terms |= agreed(self._decide(doubts.pack_or_piece(pack, self._price_header)))
        if self._column.key == COST:
            terms.pop("factor", None)  # a customer's discount is not the supplier's
        return terms

    def undecided(self, remarks: Iterable[RemarkRow]) -> list[Statement]:
        """Return what the remarks say, with the doubts among it left open."""
        return [statement._replace(row=row) for row, text in remarks for statement in said_of_prices(text)]

    def statements_in(self, remarks: Iterable[RemarkRow]) -> list[Statement]:
        return self._decided(self.undecided(remarks))

    def side_by_side(self, statements: Sequence[Statement]) -> Terms:
        return agreed(statements, self._choose)

    def nearer(self, far: Terms, near: Terms) -> Terms:
        return overlay(far, near, self._choose)

    def _decide(self, doubt: PriceDoubt) -> tuple[Statement, ...]:
        """List a doubt, and return the statements of its answer or, while it is open, of its last reading."""
        self.doubts_met.setdefault(doubt.id, doubt)
        answer = self._answers.get(doubt.id)
        chosen = next((reading for reading in doubt.readings if reading.key == answer), doubt.readings[-1])
        return chosen.statements

    def _decided(self, statements: Iterable[Statement]) -> list[Statement]:
        """Put its answer in the place of each doubt, and leave out what is weak or mapped to ignore."""
        decided: list[Statement] = []
        for statement in statements:
            if statement.is_weak or self._is_ignored(statement):
                continue
            if statement.topic == "unclear":
                decided += self._decide(doubts.partly_understood(statement))
            else:
                decided.append(statement)
        return decided

    def _is_ignored(self, statement: Statement) -> bool:
        """Return whether the user mapped a statement's words to IGNORE.

        A cell of a currency or unit column is never overruled by a mapping, but a doubt about it is.
        """
        if statement.row is None and statement.topic != "unclear" and not statement.has_subject:
            return False
        phrases = [statement, *(part for reading in statement.readings for part in reading)]
        return any(self._context.headers.ignores(phrase.words) for phrase in phrases)

    def _choose(self, far: Statement, near: Statement) -> Statement:
        """Return the one of two disagreeing statements that the user chose."""
        # A cost may well be in another currency than the prices, or without their tax.
        if self._column.key == COST and far.words in self._heading.text:
            return far
        return self._decide(doubts.disagreeing(far, near))[0]

    def _fill_in_weak(self, terms: dict[str, Statement], statements: Sequence[Statement]) -> None:
        """Add the weak ones among `statements` to `terms`, on the topics that nothing else has settled."""
        settled = set(terms) | set(basis_given(self._answers))
        if self._knows_currency:
            settled.add("currency")
        needed = []
        for statement in statements:
            # An unclear statement counts under the topic of its first reading.
            topic = statement.readings[0][0].topic if statement.readings else statement.topic
            if statement.is_weak and topic not in settled:
                needed.append(statement._replace(is_weak=False))
        decided = self._decided(needed)
        terms |= self.side_by_side(
            [statement for statement in decided if statement.topic not in (*terms, "tax_rate")]
        )
        # The rate on an invoice matters only to prices that include the tax.
        if "taxed" in terms and terms["taxed"].value and "tax_rate" not in terms:
            terms |= self.side_by_side([statement for statement in decided if statement.topic == "tax_rate"])

    @cached_property
    def _weak_in_titles(self) -> list[Statement]:
        """Return the weak statements that stand over the whole column."""
        remarks = self._remarks
        marked = remarks.marked_in_header(self._heading.text)
        general = [*self._context.beside, *self._context.comments, *marked, *remarks.titles, *remarks.closing]
        return [statement for statement in self.undecided([*general, *remarks.asides]) if statement.is_weak]

    def _undecided_around(self, index: int) -> list[Statement]:
        """Return all that a section's headings and footnotes say, weak statements included."""
        section = self._remarks.sections[index]
        return self.undecided([*section.headings, *section.footnotes])

    @cached_property
    def _price_headings(self) -> list[Heading]:
        """Return the headings of the selling prices, from left to right."""
        headings = self._context.table.headings
        return [
            heading
            for heading in headings
            if heading.column and heading.column.kind == "money" and heading.key != COST
        ]

    @property
    def _price_header(self) -> str:
        """Return the first price's header, which names any doubt that all the columns of money share."""
        return self._price_headings[0].text if self._price_headings else self._heading.text

    def _is_a_break(self, heading: Heading) -> bool:
        """Return whether a heading is a quantity break's, whose column the caller made for it."""
        return heading.column not in self._context.headers.columns

    def _in_header(self, heading: Heading) -> list[Statement]:
        """Return what a header and its footnote state."""
        texts = [heading.text.replace("_", " "), f"({heading.unit})"]
        if self._is_a_break(heading) and (split := split_break(heading.text)):
            texts = [split.rest]  # or `1-9 万元` would pass for an amount
        statements = self.statements_in(self._remarks.marked_in_header(heading.text))
        for words in texts:
            statements += self._decided(
                statement._replace(is_weak=False) for statement in read_money(words).statements
            )
        if heading.column and heading.column.taxed:
            statements.append(Statement("taxed", value=True, words=heading.text))
        elif re.search(r"\bnet(?:to)?\b", heading.text, re.I):
            statements.append(Statement("taxed", value=False, words=heading.text))
        # A header's `20 pcs/box` leaves open whether the price is the box's.
        return [
            statement._replace(is_emphatic=True) if statement.topic == "pack" else statement
            for statement in statements
        ]

    @cached_property
    def _of_the_header(self) -> Terms:
        """Return the terms that the column's header and its comments give.

        In `Price (kEUR) | 10+ | 30+`, the first header also speaks for the breaks that follow it.
        """
        terms = self.side_by_side(self.statements_in(self._context.comments) + self._in_header(self._heading))
        if not self._is_a_break(self._heading):
            return terms
        earlier = self._price_headings[: self._price_headings.index(self._heading)]
        for heading in reversed(earlier):
            left = dict(self.side_by_side(self._in_header(heading)))
            if "currency" in terms:
                left.pop("scale", None)
            terms = {**left, **terms}
            if not self._is_a_break(heading):
                break
        return terms

    def _under_the_header(self, terms: Terms) -> Terms:
        tax_bases = {heading.column.taxed for heading in self._price_headings if heading.column}
        if "taxed" in self._of_the_header and len(tax_bases) > 1:  # a title then speaks of the other price
            terms = {topic: statement for topic, statement in terms.items() if topic != "taxed"}
        return self.nearer(terms, self._of_the_header)

    @cached_property
    def _asides(self) -> list[Statement]:
        """Return what the sheet's name, its margins and any cover sheets plainly state.

        Only plain words count here: a cover sheet also speaks of freight, penalties and other things.
        """
        plain_ones = []
        for remark in self._remarks.asides:
            for statement in self.undecided([remark]):
                topics = {statement.topic, *(reading[0].topic for reading in statement.readings)}
                is_loose = "unclear" in topics or (statement.has_subject and topics & {"per", "measure"})
                is_plain = not is_loose or "scale" in topics or mentions("price", remark.text)
                if is_plain and not self._context.headers.ignores(statement.words):
                    plain_ones.append(statement)
        return [statement._replace(gives_way=True) for statement in self._decided(plain_ones)]

    def _elsewhere(self) -> list[Statement]:
        """Return what the other sheets state, without listing their doubts.

        A doubt on another sheet is asked there. Its answer is then in doubt for this one.
        """
        doubts_met = dict(self.doubts_met)
        statements = self.statements_in(self._remarks.elsewhere)
        self.doubts_met = doubts_met
        return statements

    def _bears(self, statement: Statement) -> bool:
        # What holds where a file says nothing. No stated currency or measure equals these, so each bears.
        usual = {
            "scale": 1,
            "per": 1,
            "factor": 1,
            "min_quantity": 1,
            "taxed": self._column.taxed,
            "currency": (),
            "measure": None,
        }
        return statement.topic in usual and statement.value != usual[statement.topic]

    def _holds_after_all(self, statement: Statement, section: int | None) -> bool:
        scope = [self._context.table.sheet or ""]
        if section is not None:
            scope += [self._price_header, self._remarks.name_of(section)]
        return bool(self._decide(doubts.unplaced(statement, "|".join(scope))))
