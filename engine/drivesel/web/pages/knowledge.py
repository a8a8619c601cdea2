"""Shows the families, the rules and the service-factor tables, with their sources."""

from collections import defaultdict

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.catalogue.db.browse import list_series
from drivesel.core.citations import bibliography
from drivesel.core.text import tr
from drivesel.inference.audit import drive_attributes
from drivesel.inference.listing import factor_table, rule_for_a_page
from drivesel.inference.rulebook import load_rulebook
from drivesel.knowledge import families
from drivesel.web.admission import Selector

router = APIRouter(prefix="/knowledge")

_TOPICS = {
    "house": tr("House rules"),
    "alternatives": tr("When another kind of drive suits better"),
    "characteristic": tr("Torque and power characteristic"),
    "families": tr("Limits of each family"),
    "holding": tr("Loads that can run back"),
    "overload": tr("Jams and overspeed"),
    "temperature": tr("Heat and cold"),
    "installation": tr("Installation"),
    "lubrication": tr("Lubrication"),
    "operation": tr("Operation"),
    "protection": tr("Protection"),
    "service-factors": tr("Service factors"),
    "speed": tr("Speed"),
}
_TRAITS = {
    "constant-torque": tr("constant torque"),
    "constant-power": tr("constant power"),
    "zero-speed": tr("down to standstill"),
    "through-zero": tr("through zero"),
    "adjusts-at-rest": tr("adjusts at rest"),
    "reduces-only": tr("reduces only"),
    "one-way": tr("one way only"),
    "pulse": tr("pulsing output"),
    "linear": tr("linear motion"),
}


@router.get("")
def family_list(visit: Selector) -> Response:
    units = dict.fromkeys(families(), 0)
    for summary in list_series(visit.catalogue):
        units[summary.series.family] = units.get(summary.series.family, 0) + summary.units
    return visit.page("families.html", families=families(), units=units, traits=_TRAITS, works=bibliography())


@router.get("/rules")
def rule_list(visit: Selector) -> Response:
    """List the rules that hold every word of the search, by topic. House rules come first."""
    book = load_rulebook(None, visit.catalogue.db)
    words = visit.query.get("q", "").casefold().split()
    attributes = drive_attributes(book)
    rules = [rule_for_a_page(book, rule, attributes, visit.lang) for rule in book.rules.values()]
    topics = defaultdict(list)
    for rule in sorted(rules, key=lambda rule: not rule["house"]):
        text = " ".join(map(str, rule.values())).casefold()
        if all(word in text for word in words):
            topic = "house" if rule["house"] else rule["file"].rpartition("/")[2].removesuffix(".toml")
            topics[_TOPICS.get(topic, topic)].append(rule)
    return visit.page("rules.html", topics=topics.items(), switched_off=book.switched_off)


@router.get("/factors")
def factor_tables(visit: Selector) -> Response:
    book = load_rulebook(None, visit.catalogue.db)
    return visit.page("factors.html", tables=[factor_table(book, name) for name in book.factors])
