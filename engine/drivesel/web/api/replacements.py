"""Finds drives to take the place of an installed unit."""

from typing import Annotated

from fastapi import Depends, Query
from starlette.responses import Response

from drivesel.selection.replacing.replacement import ReplacementJson, replacements
from drivesel.web.admission import Selector
from drivesel.web.api.common import api_router
from drivesel.web.api.selections import Search
from drivesel.web.failures import Json

router = api_router("Selection")

Designation = Annotated[
    str,
    Query(
        description="The old unit's name, or its nameplate's text. The figures alone will do too.",
        examples=["D 015 I A 1.5 JB/T 6950-93", "NMRV063-30-0.75kW"],
    ),
]
Figure = Annotated[str | None, Query(description="From the nameplate, in place of the catalogue's.")]


async def _figures(
    motor_power: Figure = None,
    speed: Figure = None,
    ratio: Figure = None,
    torque: Figure = None,
    power: Figure = None,
    service_factor: Figure = None,
    poles: Figure = None,
    input_speed: Figure = None,
    supply_hz: Figure = None,
    shaft_diameter: Figure = None,
    centre_height: Figure = None,
    speed_min: Figure = None,
    speed_max: Figure = None,
    mounting: Figure = None,
) -> dict[str, str | None]:
    """Gather the nameplate's figures, each under the name of its parameter."""
    return dict(locals())


Figures = Annotated[dict[str, str | None], Depends(_figures)]


@router.get("/replacements", response_model=ReplacementJson)
def replace_unit(
    visit: Selector, search: Search, figures: Figures, designation: Designation = ""
) -> Response:
    """Rank the drives that can do what an old unit could, like for like first."""
    replacement = replacements(
        designation,
        visit.db,
        series=search["series"],
        single_stage=search["single_stage"],
        limit=search["limit"],
        others=search["others"],
        changes=figures,
    )
    return Json(replacement.to_json(visit.lang))
