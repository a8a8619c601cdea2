"""Lists what a new installation needs before its answers are the office's own."""

from typing import NamedTuple

from drivesel.core.text import Text, tr
from drivesel.quoting.parties.seller import get_profile
from drivesel.quoting.pricing.price_lists import price_lists
from drivesel.web.visit import Visit


class SetupStep(NamedTuple):
    """A step is one thing to set up. Each of `links` is an address with its label."""

    title: Text
    purpose: Text
    is_done: bool
    links: list[tuple[str, Text]]


def steps_to_set_up(visit: Visit) -> list[SetupStep]:
    """Return the steps that this visitor may take, or none once they are all done."""
    steps = []
    if visit.may("admin"):
        steps.append(
            SetupStep(
                title=tr("Letterhead"),
                purpose=tr("Your name and logo head every report, enquiry and quotation."),
                is_done=bool(get_profile(visit.db).seller.name),
                links=[("/seller", tr("Fill in the letterhead"))],
            )
        )
    if visit.may("editor"):
        steps.append(
            SetupStep(
                title=tr("Our range"),
                purpose=tr("The drives that you sell come first in every answer."),
                is_done=bool(visit.catalogue.office_range()),
                links=[
                    ("/catalogue/import", tr("Import a maker's table")),
                    ("/catalogue/range", tr("Choose built-in series")),
                ],
            )
        )
        steps.append(
            SetupStep(
                title=tr("List prices"),
                purpose=tr("Each choice then shows its price, and can be quoted."),
                is_done=bool(price_lists(visit.db)),
                links=[("/prices/import", tr("Import a price list"))],
            )
        )
    return [] if all(step.is_done for step in steps) else steps
