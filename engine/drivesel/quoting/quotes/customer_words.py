"""Names a line's goods for the customer: in the office's words, and never by drivesel's own labels."""

from drivesel.core.text import Text, tr
from drivesel.knowledge import families
from drivesel.quoting.pricing.scope import NeededPart, PricedPart
from drivesel.quoting.quotes.model import Line, QuotedStage
from drivesel.reports.vocabulary import ACCESSORIES

Phrases = dict[str, Text]


class CustomerWords:
    """Names the goods of one line. `phrases` is the quotation's wording."""

    def __init__(self, line: Line, phrases: Phrases) -> None:
        self._line = line
        self._phrases = phrases
        self._prices = {part.item: part for part in line.every_part}
        self._stages = {stage.designation: stage for stage in line.drive.stages} if line.drive else {}

    def name(self, item: str) -> Text:
        """Name a part or stage by the seller's own words, or else its stock item, or else its designation."""
        asked = self._line.request.parts.get(item)
        if asked and asked.description:
            return asked.description
        price = self._prices.get(item)
        if price and (stock_name := _stock_name(price)):
            return stock_name
        if item in self._stages:
            return Text.of(_without_series_id(self._stages[item]))
        return ACCESSORIES.get(item, Text.of(item))

    def stock_code(self, item: str) -> str:
        price = self._prices.get(item)
        return price.stock_code if price else ""

    def kind(self, stage: QuotedStage) -> Text:
        """Say what kind of thing a stage is, such as a worm gear unit.

        The price list's description is preferred. Failing that, a stage that is named only after its family
        or series id takes the quotation's phrase for the family, and any other keeps its own name.
        """
        price = self._prices.get(stage.designation)
        # A record without specifications holds drivesel's own words as its descriptions.
        if price and price.specification and price.description and price.description != _stock_name(price):
            return price.description
        if stage.status == "specified":
            return self._phrases["part_reducer"]
        family = families().get(stage.rating.get("family", ""))
        if family is None or stage.name not in (family.name, Text.of(stage.rating["series"])):
            return stage.name
        drive = self._line.drive
        has_motor = drive is not None and drive.motor_fitted and stage is drive.stages[0]
        key = f"{family.id}_with_motor" if has_motor else family.id
        return self._phrases.get(key, family.name)

    def specification(self, part: NeededPart) -> Text | None:
        """Return a part's specification, with drivesel's names in it replaced by the customer's.

        A unit's specification begins with its kind, and an adapter's names the units that it joins.
        A stock item's flange replaces "solid input shaft".
        """
        figures = part.specification
        if figures is None:
            return None
        if stage := self._stages.get(part.designation):
            figures = _replaced(figures, stage.name, self.kind(stage))
        price = self._prices.get(part.designation)
        if price and price.flange:
            flanged = tr("IEC {frame} input flange").format(frame=price.flange)
            figures = _replaced(figures, tr("solid input shaft"), flanged)
        return self.reworded(figures)

    def reworded(self, text: Text) -> Text:
        """Return the text with the series id taken from each unit's designation."""
        for stage in self._stages.values():
            text = _replaced(text, Text.of(stage.designation), Text.of(_without_series_id(stage)))
        return text


def _stock_name(price: PricedPart) -> Text | None:
    """Return the office's name for a stock item, in both languages if its description repeats the name."""
    if not price.stock_item:
        return None
    if price.description and price.stock_item in price.description:
        return price.description
    return Text.of(price.stock_item)


def _without_series_id(stage: QuotedStage) -> str:
    """Drop the series id that begins an imported unit's designation. It means nothing to a customer."""
    series = stage.rating.get("series", "")
    if not series or not stage.designation.startswith(f"{series} "):
        return stage.designation
    rest = stage.designation.removeprefix(f"{series} ")
    # A bare size, such as "63 i=30", needs the series before it.
    return f"{series.upper()} {rest}" if rest[:1].isdigit() else rest


def _replaced(text: Text, old: Text, new: Text) -> Text:
    return Text.each(lambda lang: text.get(lang).replace(old.get(lang), new.get(lang)))
