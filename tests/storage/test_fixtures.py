"""A populated database of each released schema version must always open, on both kinds of database."""

import gzip
import io
from decimal import Decimal

import pytest
from pypdf import PdfReader

from drivesel.accounts.credentials import holder, list_tokens, sign_in
from drivesel.catalogue.db.history import history
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.house_rules import proposal
from drivesel.inference.rulebook import rulebook_with
from drivesel.inference.stored_rules import in_force
from drivesel.quoting.parties.customers import list_customers
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.price_lists import list_prices
from drivesel.quoting.pricing.single_prices import price_history
from drivesel.quoting.quotes.issuing import quotation_pdf
from drivesel.quoting.quotes.store import get_quotation, list_quotations
from drivesel.saved import work
from drivesel.storage import schema, transfer
from tests.storage.make_fixture import FIXTURES
from tests.storage.samples import dump

KEPT = sorted(path.name.removesuffix(".db.gz") for path in FIXTURES.glob("*.db.gz"))


def test_the_newest_schema_has_a_fixture():
    assert schema.head() in KEPT, f"Make it: python -m tests.storage.make_fixture {schema.head()}"


@pytest.mark.parametrize("version", KEPT)
def test_an_old_database_opens_with_all_its_data(version, database_url, tmp_path):
    fixture = FIXTURES / f"{version}.db.gz"
    path = tmp_path / "drivesel.db"
    path.write_bytes(gzip.decompress(fixture.read_bytes()))
    assert transfer.contents(path).schema == version
    if database_url != str(path):
        transfer.copy(path, database_url)
        assert dump(database_url) == dump(path)

    catalogue = open_catalogue(database_url)
    assert catalogue.db.version() == schema.head()
    check_catalogue(catalogue, later_authors=["editor"] * (version >= "0008"))
    if version >= "0002":
        check_quoting(catalogue.db)
    if version >= "0003":
        check_accounts(catalogue.db)
    if version >= "0008":
        check_office(catalogue)
    if version >= "0012":
        check_stock(catalogue.db)


def check_catalogue(catalogue, later_authors):
    authors = [revision.author for revision in history(catalogue)]
    assert authors == ["drivesel", *later_authors, "editor", "editor", "编辑", "drivesel"]
    assert "kopp-k" in catalogue.series()
    assert [(r.model, r.torque_at_min) for r in catalogue.ratings("old")] == [("edited", 9.5)]
    assert [r.model for r in catalogue.ratings("old", revision=1)] == ["kept", "edited", "retired"]
    (rating,) = catalogue.find("ac007")
    assert (rating.motor_kw, rating.poles, rating.points) == (4.1, 4, ((300, 12.5), (600, 1 / 3)))
    assert rating.corrections[0].reason.zh == "小数点错位。"
    assert catalogue.series()["acme"].overhung_factors == {"chain": 1, "gear": 1.25}


def check_quoting(db):
    assert (list_customers("纸厂", db=db).total, list_prices("AC edited", db=db).total) == (1, 1)
    numbers = sorted(summary.number for summary in list_quotations(db=db).items)
    draft, issued = (get_quotation(number, db) for number in numbers)
    assert (draft.is_issued, issued.is_issued) == (False, True)
    assert issued.letter.customer.name.zh == "示例纸厂"
    # 2 × 1234.50 less 4%, and 100.00, are 2470.24; 13% of that is 321.13.
    assert issued.totals.total == Decimal("2791.37")
    assert "2,791.37" in PdfReader(io.BytesIO(quotation_pdf(issued.number, db=db))).pages[0].extract_text()


def check_accounts(db):
    assert holder(sign_in("王工", "fixture password", "127.0.0.1", db), "session", db).role == "editor"
    assert [(token.account, token.label) for token in list_tokens(db=db)] == [("王工", "ERP")]


def check_office(catalogue):
    db = catalogue.db
    gearmotor, reducer = catalogue.ratings("gears")
    assert (gearmotor.service_factor, gearmotor.supply_hz) == (1.2, 50)
    assert (reducer.input_power, reducer.slower_inputs[0][:2]) == (0.52, (900, 75))
    assert catalogue.office_range() == ("gears", "acme")
    prices = price_history("AC G1", db)
    assert [price["unit_price"] for price in prices] == ["850.00", "800.00"]
    assert (prices[0]["lead_time_min_days"], prices[0]["lead_time_days"]) == (28, 42)
    feeder = work.named("Feeder", db)
    roller = work.named("Roller", db)
    assert (feeder.customer.zh, feeder.question.duty.torque, roller.author) == ("示例纸厂", 40, "sales")
    assert [revision.note for revision in proposal.history(db)] == ["Our dusty halls"]
    assert "house-dust" in rulebook_with(in_force(db)).rules


def check_stock(db):
    book = PriceBook("CNY", db)
    motor = book.price("MOTOR 0.75 kW 4P")
    assert (motor.stock_code, motor.unit_price, motor.cost, motor.flange) == ("M1", 600, 400, "80B14")
    # 100 links of 12.7 mm, at 40 a metre.
    assert book.price("CHAIN 08B-1x100").unit_price == Decimal("50.80")
