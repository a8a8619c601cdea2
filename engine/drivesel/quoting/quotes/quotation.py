"""Joins a stored quotation to its notices, and to the forms in which it is shown."""

from functools import cached_property

from drivesel.core.errors import Problem
from drivesel.core.text import Text
from drivesel.quoting.quotes.json_form import QuotationJson, quotation_json
from drivesel.quoting.quotes.model import Record
from drivesel.quoting.quotes.notice_groups import NoticeGroup, grouped
from drivesel.quoting.quotes.notices import Notice, deep_discount, notices
from drivesel.quoting.quotes.view import quotation_view
from drivesel.reports.quotation_view import QuotationView


class Quotation(Record):
    """A quotation is a `Record` that can list its notices, and give its JSON and its printed view."""

    @cached_property
    def notices(self) -> list[Notice]:
        return notices(self)

    @property
    def notice_groups(self) -> list[NoticeGroup]:
        return grouped(self.notices)

    @property
    def blockers(self) -> list[Problem]:
        """List the reasons why nobody can issue the quotation."""
        return [notice.problem for notice in self.notices if notice.blocks]

    @property
    def warnings(self) -> list[Text]:
        """List what the quotation's sender should know, with one warning for each cause."""
        return [group.text for group in self.notice_groups if not group.blocks]

    def obstacles(self, may_pass_ceiling: bool) -> list[Problem]:
        """List the reasons why someone cannot issue the quotation: its blockers, and too deep a discount."""
        problems = self.blockers
        is_bound_by_ceiling = self.letter.seller.discount_ceiling is not None and not may_pass_ceiling
        if is_bound_by_ceiling and (too_deep := deep_discount(self)):
            problems.append(Problem(too_deep.text))
        return problems

    def to_json(self, lang: str = "en") -> QuotationJson:
        return quotation_json(self, self.notices, lang)

    def view(self, lang: str) -> QuotationView:
        return quotation_view(self, lang)
