"""Words one line of a quotation for the customer, with its drive's data block."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from drivesel.catalogue.spelling import loose
from drivesel.core.text import Text, tr
from drivesel.quoting.lead_times import days_text
from drivesel.quoting.pricing.scope import NeededPart, PricedPart
from drivesel.quoting.quotes.customer_words import CustomerWords, Phrases
from drivesel.quoting.quotes.goods import Goods, goods_of
from drivesel.quoting.quotes.model import Drive, Line, OrderingChoice
from drivesel.reports.quotation_view import Labelled, PrintedLine, Supplied, counted
from drivesel.reports.vocabulary import PART_KINDS

Money = Callable[[Decimal], str]

# The keys of the phrases that stand for a missing price, and for a lead time of so many days.
_NO_PRICE = {
    "priced": "price_missing",
    "missing": "price_missing",
    "expired": "price_expired",
    "on-request": "on_request",
}
_LEAD_TIMES = {(0, 0): "in_stock", (1, 1): "next_day"}


def row_of(
    number: str, line: Line, phrases: Phrases, money: Money, total_with_it: Text | None = None
) -> PrintedLine:
    """Word one line. `total_with_it` is the quotation's total if this line, an alternative, is picked."""
    return _RowWriter(number, line, phrases, money).row(total_with_it)


def kind_label(kind: str, phrases: Phrases) -> Text:
    """Return what a kind of part is called in the scope of supply."""
    return phrases.get(f"part_{kind}") or PART_KINDS.get(kind) or phrases["part_device"]


def unit_name(part: PricedPart, phrases: Phrases) -> Text:
    """Return the unit in which a part is counted, as it is printed after a quantity."""
    if part.is_by_the_metre:
        return phrases["metre_unit"]
    return Text.of(part.unit) if part.unit else phrases["piece_unit"]


class _RowWriter:
    """Words each piece of one `PrintedLine`."""

    def __init__(self, number: str, line: Line, phrases: Phrases, money: Money) -> None:
        self._number = number
        self._line = line
        self._request = line.request
        self._phrases = phrases
        self._money = money
        self._words = CustomerWords(line, phrases)
        # A device that is advised for line 2 has a number such as 2.1.
        self._is_advised_device = "." in number

    def row(self, total_with_it: Text | None) -> PrintedLine:
        line = self._line
        drive = line.drive
        goods = goods_of(line, drive) if drive else None
        remarks = [*self._about_the_alternative(total_with_it), *self._remarks(goods)]
        return PrintedLine(
            number=self._number,
            title=self._title(goods),
            description=self._description(goods),
            data=self._data(drive, goods) if drive and goods else [],
            scope=self._scope(drive) if drive and drive.parts else [],
            remarks=remarks,
            warning=self._warning(drive) if drive and line.overridden else None,
            quantity=self._request.quantity,
            unit=self._unit(),
            unit_price=line.unit_price,
            discount=self._request.discount,
            amount=line.amount,
            no_price=self._phrases[self._why_no_price()],
            is_alternative=self._request.alternative_to is not None,
        )

    def _title(self, goods: Goods | None) -> Text:
        """Name only what is supplied, and any choice that differs, since people order by the title."""
        line = self._line
        if goods is None:
            return self._words.name(line.title.en) if self._is_stock_item() else line.title
        names = Text.join(map(self._words.name, goods.items), " + ", " + ")
        differing = [
            tr("{label}: {value}").format(label=choice.label, value=choice.answer)
            for choice in line.choices
            if choice.differs_from_designation
        ]
        return Text.join((names, *differing), "; ", "；")

    def _is_stock_item(self) -> bool:
        """Tell whether the line is one item of stock, and not a device that is advised for a drive."""
        return not self._is_advised_device and bool(self._words.stock_code(self._line.title.en))

    def _description(self, goods: Goods | None) -> Text | None:
        """Return the seller's description, or else the kinds of goods, unless they repeat the title."""
        if self._request.description and self._line.description:
            return self._request.description
        if goods is None:
            description = self._line.description
            return None if description == self._title(None) else description
        if not goods.stages:
            return None
        kinds = Text.join(map(self._words.kind, goods.stages), " + ", " + ")
        has_loose_motor = any(part.kind == "motor" for part in self._line.parts)
        is_geared = any(stage.rating or stage.status == "specified" for stage in goods.stages)
        return self._phrases["with_motor"].format(goods=kinds) if has_loose_motor and is_geared else kinds

    def _unit(self) -> Text | None:
        line = self._line
        if self._request.unit:
            return self._request.unit
        if line.drive:
            return self._phrases["drive_unit"]
        return unit_name(line.parts[0], self._phrases) if line.parts else None

    def _why_no_price(self) -> str:
        """Return the key of the phrase that is printed if the line has no price."""
        line = self._line
        if line.drive is None and any(part.kind == "device" for part in line.parts):
            return "not_included"
        return _NO_PRICE[line.price_status] if self._request.is_in_total else "on_request"

    def _warning(self, drive: Drive) -> Text:
        phrase = self._phrases[f"override_{drive.verdict}"]
        return phrase.format(concerns=self._concerns(drive), reason=self._request.override)

    def _concerns(self, drive: Drive) -> Text:
        return self._words.reworded(Text.join(drive.concerns, "; ", "；"))

    def _data(self, drive: Drive, goods: Goods) -> Labelled:
        """List the drive's figures and ordering choices, each with its label."""
        choices = self._line.choices
        stated_elsewhere = {choice.id for choice in choices}
        if any(part.kind == "motor" for part in drive.parts):
            # A motor that is a part of its own is described in the scope of supply.
            stated_elsewhere.add("motor")
        figures = [
            (self._phrases[key], value) for key, value in goods.data.items() if key not in stated_elsewhere
        ]
        return figures + [(choice.label, self._answer(choice)) for choice in choices]

    def _answer(self, choice: OrderingChoice) -> Text:
        if choice.answer is None:
            return self._phrases["to_be_stated"]
        if not choice.differs_from_designation:
            return choice.answer
        phrase = self._phrases["unlike_designation"]
        return phrase.format(chosen=choice.answer, shown=choice.options[choice.shown])

    def _scope(self, drive: Drive) -> list[Supplied]:
        """List the scope of supply: each part and protective device, and whether the price includes it."""
        return [*map(self._supplied, drive.parts), *self._protection(drive)]

    def _supplied(self, part: NeededPart) -> Supplied:
        is_included = all(price.item != part.designation for price in self._line.left_out)
        return Supplied(
            kind=kind_label(part.kind, self._phrases),
            name=self._words.name(part.designation),
            count=part.quantity,
            specification=self._words.specification(part),
            included=is_included,
            status=self._phrases["included" if is_included else "not_included"],
            stock_code=self._words.stock_code(part.designation),
            length=self._metres(part.metres * part.quantity) if part.metres else None,
        )

    def _metres(self, length: Decimal) -> Text:
        return Text.of("{length} {unit}").format(length=f"{length:f}", unit=self._phrases["metre_unit"])

    def _protection(self, drive: Drive) -> Iterator[Supplied]:
        """Yield the protective devices. One is included if it is among the line's options."""
        options = set(map(loose, self._request.options))
        for device in drive.devices:
            is_included = loose(device.id) in options
            if not is_included and not self._request.advised_devices:
                continue
            setting = self._phrases["setting"].format(value=device.setting) if device.setting else None
            yield Supplied(
                kind=self._phrases["part_protection"],
                name=device.name,
                count=1,
                specification=setting,
                included=is_included,
                status=self._phrases["included" if is_included else "not_included"],
            )

    def _about_the_alternative(self, total_with_it: Text | None) -> Iterator[Text]:
        if self._request.alternative_to:
            yield self._phrases["alternative_to"].format(line=self._request.alternative_to)
        if total_with_it:
            yield self._phrases["total_with_it"].format(total=total_with_it)

    def _remarks(self, goods: Goods | None) -> Iterator[Text]:
        line = self._line
        if line.drive and goods:
            yield from self._about_the_drive(line.drive, goods)
        elif code := self._words.stock_code(line.title.en):
            yield self._phrases["stock_code_text"].format(code=code)
        if self._is_advised_device:
            yield self._phrases["advised_for"].format(line=self._number.partition(".")[0])
        yield from self._about_the_price()
        if lead_time := line.lead_time:
            phrase = self._phrases[_LEAD_TIMES.get(lead_time, "lead_time_text")]
            yield phrase.format(days=days_text(lead_time))
        if self._request.note:
            yield self._request.note

    def _about_the_drive(self, drive: Drive, goods: Goods) -> Iterator[Text]:
        if drive.specification.en and not drive.data:
            yield drive.specification
        if goods.missing:
            yield self._whole_train(goods)
        if drive.off_speed and goods.missing:
            yield tr("Whole train: {figures}").format(figures=drive.off_speed)
        elif drive.off_speed:
            yield drive.off_speed
        if drive.duty:
            yield self._phrases["duty_text"].format(duty=drive.duty)
        if drive.concerns and not self._line.overridden:
            yield self._phrases["to_confirm"].format(checks=self._concerns(drive))
        if drive.is_specified:
            yield self._phrases["specified_text"]

    def _whole_train(self, goods: Goods) -> Text:
        """Say what the machine gets once the stages that are not supplied are added."""
        pair = tr("{label}: {value}")
        figures = [
            pair.format(label=self._phrases[key], value=value) for key, value in goods.train_data.items()
        ]
        missing = Text.join((stage.designation for stage in goods.missing), " + ", " + ")
        return self._phrases["whole_train"].format(missing=missing, figures=Text.join(figures, "; ", "；"))

    def _about_the_price(self) -> Iterator[Text]:
        """Name the line's options, and each part's share of the unit price."""
        parts = self._line.parts
        # The options are the last of a line's parts.
        first_option = len(parts) - len(self._request.options)
        names = [self._words.name(part.item) for part in parts[:first_option]]
        options = [part.description or self._words.name(part.item) for part in parts[first_option:]]
        if self._request.options:
            yield self._phrases["with_options"].format(names=Text.join(options))
        if len(self._line.listed_parts) > 1:
            shares = map(self._share, names + options, parts)
            yield self._phrases["price_parts"].format(parts=Text.join(shares, "; ", "；"))

    def _share(self, name: Text, part: PricedPart) -> Text:
        """Word one part's share of the unit price: its name, its quantity and its price each."""
        price = self._phrases[_NO_PRICE[part.status]] if part.rate is None else self._money(part.rate)
        length = None if part.metres is None else self._metres(part.quantity)
        return tr("{name} at {price}").format(name=counted(name, part.count, length), price=price)
