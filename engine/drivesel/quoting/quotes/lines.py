"""Turns what a quotation asks for into selected, priced lines and their totals.

`LineMaker` takes each request through three steps:

1. Make the line without a price: as free text, as an accessory from a price list, or as a drive.
2. Find the line of the earlier draft that it continues, if any, and the prices that it keeps from that line.
3. Price the rest from today's lists.

A request that has not changed usually skips them, and keeps its earlier line whole.
"""

import json
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.names import as_catalogued
from drivesel.catalogue.spelling import loose
from drivesel.core.errors import InputError, Problem
from drivesel.core.fields import inside
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.quotes.alternatives import check_alternatives
from drivesel.quoting.quotes.choices import ordering_choices
from drivesel.quoting.quotes.drives import named_drive
from drivesel.quoting.quotes.line_prices import KeptPrices, price_line
from drivesel.quoting.quotes.model import Content, Drive, Line, NotQuotableError, QuotedDevice
from drivesel.quoting.quotes.part_names import by_designation
from drivesel.quoting.quotes.repricing import book_for, moved_prices, new_fittings, on_tax_basis
from drivesel.quoting.quotes.request import Header, LineRequest
from drivesel.quoting.quotes.totals import totals_of
from drivesel.storage import Database

_PIECES = tr("pcs")

_LinesByTitle = dict[Text, deque[Line]]


def total_up(header: Header, lines: Sequence[Line]) -> Content:
    """Put the lines under the header: give them its ordering choices, and add them up."""
    check_alternatives(lines)
    answered = tuple(replace(line, choices=ordering_choices(line, header.choices)) for line in lines)
    amounts = [line.amount for line in lines if line.request.is_in_total]
    return Content(header, answered, totals_of(header, amounts))


def selection_key(request: LineRequest) -> str:
    """Return a text that is the same for two requests if they ask for the same drive."""
    asked = (
        request.duty,
        request.designation,
        request.series,
        request.single_stage,
        request.rank,
        request.offer,
    )
    return json.dumps(asked, sort_keys=True)


class _EarlierPrices:
    """Holds the `lines` of an earlier draft, whose prices may be kept under a new `header`.

    `book` has today's prices on the new header's basis.
    """

    def __init__(self, earlier: Content, header: Header, book: PriceBook, db: Database) -> None:
        self._old_header = earlier.header
        self._new_header = header
        # Choosing another currency or list asks for its prices.
        keeps_prices = (
            header.currency == earlier.header.currency and header.price_list == earlier.header.price_list
        )
        self.lines = earlier.lines if keeps_prices else ()
        self.has_same_tax_basis = header.tax_within == earlier.header.tax_within
        # The earlier prices are compared with today's on their own tax basis.
        self._book = book
        if keeps_prices and not self.has_same_tax_basis:
            self._book = book_for(earlier.header, db, earlier.lines)

    def kept_prices(self, earlier: Line, line: Line, recheck: bool) -> KeptPrices:
        """Return the prices that `line` keeps from the `earlier` line, on the new header's tax basis.

        They are those that the lists have changed since. After a `recheck` the drive may have new
        fittings, and these are kept without a price, so that the line's price stays the same.
        """
        kept = moved_prices(earlier, self._book, line.request)
        if recheck:
            kept |= new_fittings(earlier, line)
        return on_tax_basis(kept, self._old_header, self._new_header)


class LineMaker:
    """Makes a draft's lines. A line that `earlier` has keeps its drive, and the prices that it shows.

    With `recheck`, each drive is checked against today's catalogue even if its line is unchanged.
    With `drop_unknown_parts`, what was typed for a part that the drive no longer has is dropped.
    """

    def __init__(
        self,
        header: Header,
        db: Database,
        earlier: Content | None = None,
        *,
        recheck: bool = False,
        drop_unknown_parts: bool = False,
    ) -> None:
        earlier = earlier or Content(header, lines=(), totals=None)
        self._db = db
        self._recheck = recheck
        self._drop_unknown_parts = drop_unknown_parts
        self._book = book_for(header, db, earlier.lines)
        self._earlier = _EarlierPrices(earlier, header, self._book, db)
        # A request that asks for the same as an earlier line gets that line's drive, and no new selection.
        self._kept_drives = {selection_key(line.request): line.drive for line in earlier.lines if line.drive}
        # Requests that ask for the same drive share one selection.
        self._drives_made: dict[tuple[str, Decimal | None], Drive] = {}

    def keep_drive(self, request: LineRequest, drive: Drive) -> Drive:
        """Answer the request with this drive and not a new selection. Return it, checked for the request."""
        self._kept_drives[selection_key(request)] = drive
        return self._drive(request)

    def line(self, request: LineRequest, number: int) -> Line:
        """Make one line, whose faults are reported under this number."""
        return self.lines([request], first=number)[0]

    def lines(self, requests: Sequence[LineRequest], first: int = 1) -> list[Line]:
        """Make every line, or report the faults of all. The first line has the number `first`."""
        twins, spare_lines = _match_earlier_lines(self._earlier.lines, requests)
        lines = []
        self._book.fetch(request.designation for request in requests)
        problems: list[Problem] = []
        has_bad_input = False
        for number, (request, twin) in enumerate(zip(requests, twins, strict=True), first):
            try:
                lines.append(self._priced_line(request, twin, spare_lines))
            except (InputError, NotQuotableError) as error:
                problems += inside(f"lines[{number}]", InputError(error.problems))
                has_bad_input = has_bad_input or isinstance(error, InputError)
        if problems:
            raise InputError(problems) if has_bad_input else NotQuotableError(problems)
        return lines

    def _priced_line(self, request: LineRequest, twin: Line | None, spare_lines: _LinesByTitle) -> Line:
        """Make one line, which keeps the prices of its `twin`, the earlier line with the same request.

        With no twin, it uses up the first of the `spare_lines` with its title, and keeps that one's prices.
        """
        if twin and twin.unit_price is not None and self._earlier.has_same_tax_basis and not self._recheck:
            return replace(twin, request=request)
        line = self._unpriced(request)
        parts = by_designation(request.parts, line.drive, self._drop_unknown_parts)
        line = replace(line, request=replace(request, parts=parts))
        earlier = twin
        if earlier is None and spare_lines[line.title]:
            earlier = spare_lines[line.title].popleft()
        kept_prices = self._earlier.kept_prices(earlier, line, self._recheck) if earlier else {}
        line = price_line(line, self._book, kept_prices)
        if not self._drop_unknown_parts:
            _require_picked_items(line)
        return line

    def _unpriced(self, request: LineRequest) -> Line:
        """Make the line, as free text, an accessory or a drive, with no price yet."""
        if request.duty is None and not request.designation:
            return _free_text_line(request)
        if request.duty is None and (accessory := self._accessory(request)):
            return accessory
        if request.quantity % 1:
            raise InputError(tr("must be a whole number of drives."), "quantity")
        drive = self._drive(request)
        _require_override(drive, request)
        stage_names = Text.join((stage.name for stage in drive.stages), " + ", " + ")
        return Line(
            request,
            title=Text.of(drive.designation),
            unit_price=None,
            amount=None,
            description=request.description or stage_names,
            drive=drive,
            advised=_advised_devices(drive, request),
        )

    def _drive(self, request: LineRequest) -> Drive:
        # Which drive is the cheapest may depend on the quantity.
        key = (selection_key(request), request.quantity if request.rank == "price" else None)
        if key not in self._drives_made:
            self._drives_made[key] = self._new_drive(request)
        return self._drives_made[key]

    def _new_drive(self, request: LineRequest) -> Drive:
        catalogue = open_catalogue(self._db)
        # A line that has its drive keeps it, whatever has been imported under that name since.
        kept_drive = self._kept_drives.get(selection_key(request))
        if request.duty is None:
            name = kept_drive.designation if kept_drive else as_catalogued(request.designation, catalogue)
            return named_drive(name, catalogue)
        # The rule engine and NumPy load only for a line that needs them.
        from drivesel.quoting.quotes.duties import drive_for_duty

        return drive_for_duty(request, kept_drive, self._book, catalogue)

    def _accessory(self, request: LineRequest) -> Line | None:
        """Make the line for an item of a price list that is no unit of the catalogue."""
        item = self._listed_item(request.designation)
        if item is None:
            return None
        price = self._book.price(item)
        description = request.description or price.description
        return Line(request, Text.of(item), unit_price=None, amount=None, description=description)

    def _listed_item(self, name: str) -> str | None:
        """Return the accessory, stock item or stock code that a name stands for, unless it names a unit."""
        catalogue = open_catalogue(self._db)
        accessories = [row.item for row in self._book.rows(name) if row.kind != "drive"]
        if accessories:
            # An accessory yields only to a unit that the catalogue finds by this very name.
            return None if catalogue.find(name) else _listed_spelling(name, accessories)
        stock_items = self._stock_items(name)
        # Stock that is priced as a drive yields to a unit that the name means in any spelling.
        if not stock_items or catalogue.find(as_catalogued(name, catalogue)):
            return None
        return _listed_spelling(name, stock_items)

    def _stock_items(self, name: str) -> list[str]:
        """List the stock items of this name, or the name itself if it is a stock code."""
        rows = self._book.rows(name)
        if not rows and self._book.price_of_code(name):
            return [name]
        return [row.item for row in rows if row.stock_code]


def _match_earlier_lines(
    earlier_lines: Sequence[Line], requests: Sequence[LineRequest]
) -> tuple[list[Line | None], _LinesByTitle]:
    """Return each request's twin, and then the earlier lines that are left over.

    A twin is an earlier line with the very same request. It serves only once, and None stands for no twin.
    """
    unmatched: dict[str, deque[Line]] = defaultdict(deque)
    for line in earlier_lines:
        unmatched[_request_key(line.request)].append(line)
    twins = []
    for request in requests:
        alike = unmatched[_request_key(request)]
        twins.append(alike.popleft() if alike else None)
    spare_lines: _LinesByTitle = defaultdict(deque)
    for line in chain.from_iterable(unmatched.values()):
        spare_lines[line.title].append(line)
    return twins, spare_lines


def _listed_spelling(name: str, listed: Sequence[str]) -> str:
    """Return the name as it was typed if a list spells it so, and otherwise as it was last listed."""
    return name if name in listed else listed[-1]


def _free_text_line(request: LineRequest) -> Line:
    if request.unit_price is None and not request.optional:
        raise InputError(tr("is required on a line with only a description."), "unit_price")
    if request.options:
        raise InputError(tr("need a duty or a designation to go on."), "options")
    return Line(request, request.description or Text.of(""), unit_price=None, amount=None)


def _advised_devices(drive: Drive, request: LineRequest) -> tuple[Line, ...]:
    """Make an optional line for each protective device that is not already among the options."""
    if not request.advised_devices:
        return ()
    chosen = set(map(loose, request.options))
    return tuple(
        _device_line(device, request.quantity) for device in drive.devices if loose(device.id) not in chosen
    )


def _device_line(device: QuotedDevice, quantity: Decimal) -> Line:
    request = LineRequest(quantity, designation=device.id, optional=True, unit=_PIECES)
    return Line(request, device.name, unit_price=None, amount=None, description=device.advice)


def _request_key(request: LineRequest) -> str:
    return json.dumps(to_mapping(request), sort_keys=True)


def _require_picked_items(line: Line) -> None:
    """Refuse a stock code that no list has, or whose item cannot be that part."""
    for part in line.every_part:
        asked = line.request.parts.get(part.item)
        is_picked = asked is not None and bool(asked.stock_code)
        was_not_found = part.status == "missing" and not part.stock_code
        if is_picked and was_not_found and part.reason:
            raise InputError(tr("{reason}.").format(reason=part.reason), f"parts.{part.item}.stock_code")


def _require_override(drive: Drive, request: LineRequest) -> None:
    """Refuse a drive that fails or is provisional, unless the line gives a reason to quote it."""
    if not drive.needs_override or request.override:
        return
    finding = tr("fails this duty") if drive.verdict == "fail" else tr("is only provisional for this duty")
    message = tr(
        '{drive} {finding}: {concerns}. To quote it all the same, add override = "your reason"; '
        "the quotation will show it."
    )
    concerns = Text.join(drive.concerns, "; ", "；")
    refusal = message.format(drive=drive.designation, finding=finding, concerns=concerns)
    if request.designation:
        again = tr("Or empty the designation, and a drive that fits is selected.")
        refusal = Text.join((refusal, again), en=" ", zh="")
    raise NotQuotableError(refusal)
