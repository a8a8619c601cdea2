"""Writes the fixture database of one schema version.

    python -m tests.storage.make_fixture 0012

For a new version, first add to FILLERS a function that fills its tables through their own services, and
to test_fixtures.py what must still be read from them. Never make a released version's fixture again:
it stands for the databases that users already have.
"""

import gzip
import sys
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from drivesel.accounts.credentials import create_token, sign_in
from drivesel.accounts.pending import keep
from drivesel.accounts.users import add_account
from drivesel.catalogue.db.office_range import set_range
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.refresh import Release, load_release
from drivesel.catalogue.db.revisions import apply, plan, plan_retire
from drivesel.catalogue.packed import InputRating
from drivesel.house_rules import edits
from drivesel.house_rules.proposal import RuleProposal
from drivesel.quoting.parties.customers import add_customer
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.pricing.price_lists import import_prices
from drivesel.quoting.pricing.single_prices import set_price
from drivesel.quoting.pricing.stock_links import accept_certain_links
from drivesel.quoting.quotes.issuing import issue_quotation
from drivesel.quoting.quotes.quotations import create_quotation
from drivesel.saved import work
from drivesel.storage import Database
from drivesel.storage.location import locate
from tests.storage.samples import ACME, full_unit, unit

FIXTURES = Path(__file__).parent / "fixtures"
HOUSE_RULE = """
[[rule]]
id = "house-dust"
when = { dusty = true }
then = { multiply = 1.1 }
reason = "Dusty halls get a tenth more margin."
fires = { dusty = true }
quiet = {}
"""


def fill_catalogue(db):
    catalogue = Catalogue(db)
    shipped = [unit(model, "old", torque_at_min=10.0) for model in ("kept", "edited", "retired")]
    load_release(db, Release("fixture", "0.0.1", "fixture"), [(replace(ACME, id="old"), shipped)])
    apply(catalogue, plan(catalogue, [full_unit()], [ACME]), "编辑", "A maker's series")
    apply(catalogue, plan(catalogue, [replace(shipped[1], torque_at_min=9.5)]), "editor", "Derated")
    apply(catalogue, plan_retire(catalogue, "old", "retired"), "editor")


def fill_quoting(db):
    by = {"author": "sales", "db": db}
    update_profile({"name": "Example Drives", "currency": "CNY", "tax_rate": "13%"}, **by)
    add_customer({"name": {"en": "Example Mill", "zh": "示例纸厂"}, "contact": "Purchasing"}, **by)
    import_prices(b"item,currency,unit_price\nAC edited,CNY,1234.50\n", "made-up.csv", **by)
    lines = [
        {"designation": "AC edited", "quantity": 2, "discount": "4%"},
        {"description": "Freight", "unit_price": "100.00", "quantity": 1},
    ]
    for _ in range(2):
        draft = create_quotation({"customer": "Example Mill", "lines": lines}, **by)
    issue_quotation(draft.number, **by)


def fill_accounts(db):
    add_account("王工", "editor", "fixture password", author="admin", db=db)
    sign_in("王工", "fixture password", "127.0.0.1", db)
    create_token("王工", "ERP", author="admin", db=db)
    keep("王工", "catalogue", "maker.csv", b"model\nA\n", db)


def fill_office(db):
    """What versions 0004 to 0008 added: they were released together."""
    by = {"author": "sales", "db": db}
    catalogue = Catalogue(db)
    gears = replace(ACME, id="gears", family="gear-reducer", capacity="rated", traits=())
    figures = {"ratio": 20.0, "input_speed": 1400.0, "speed_min": 70.0, "speed_max": 70.0}
    figures |= {"family": "gear-reducer", "torque_at_min": 68.0, "torque_at_max": 68.0}
    gearmotor = unit("G1", "gears", **figures, motor_kw=0.55, service_factor=1.2, supply_hz=50.0)
    reducer = unit("R1", "gears", **figures, input_power=0.52, slower_inputs=(InputRating(900.0, 75.0),))
    apply(catalogue, plan(catalogue, [gearmotor, reducer], [gears]), "editor", "Gear units")
    set_range(catalogue, ["gears", "acme"])

    for price in ("800", "850"):
        set_price(
            {"item": "AC G1", "currency": "CNY", "unit_price": price, "lead_time_days": "4-6 weeks"}, **by
        )
    work.save({"name": "Feeder", "customer": "Example Mill", "duty": {"speed": 70, "torque": 40}}, **by)
    work.save(
        {"name": "Roller", "sheet": "hertz-line", "inputs": {"load": "1 kN", "length": 10, "r1": 25}}, **by
    )
    RuleProposal(db, edits.replace_all(HOUSE_RULE)).save("Our dusty halls", "editor")


def fill_stock(db):
    """What versions 0009 to 0012 added: they were released together."""
    by = {"author": "sales", "db": db}
    stock = (
        "Stock code,Description,Unit,List price (CNY),Cost (CNY)\n"
        "M1,Y2-80M2-4 0.75kW B14,ea,600,400\n"
        "C1,08B-1 chain,m,40,25\n"
    )
    import_prices(stock.encode(), "stock.csv", **by)
    accept_certain_links(**by)


FILLERS = {
    "0001": fill_catalogue,
    "0002": fill_quoting,
    "0003": fill_accounts,
    "0008": fill_office,
    "0012": fill_stock,
}


def make(version):
    if version not in FILLERS:
        sys.exit(f"Add a function that fills the tables of {version} to FILLERS.")
    # Without the real built-in series, the file stays small.
    with tempfile.TemporaryDirectory() as folder, patch("drivesel.catalogue.db.refresh.refresh_builtin"):
        path = Path(folder) / "fixture.db"
        with closing(Database(locate(path))) as db:
            db.upgrade(version)
            for since, fill in FILLERS.items():
                if since <= version:
                    fill(db)
        FIXTURES.mkdir(exist_ok=True)
        (FIXTURES / f"{version}.db.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))


if __name__ == "__main__":
    make(sys.argv[1])
