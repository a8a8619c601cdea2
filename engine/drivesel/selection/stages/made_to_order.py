"""Defines a reducer that is known only as a design, and so has no rating. kb/stages.toml lists them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Self

import numpy as np

from drivesel.catalogue.spelling import fold
from drivesel.core.text import Text, figure
from drivesel.knowledge.stages import stages
from drivesel.selection.checks import torque
from drivesel.selection.figures import Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, Stage
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages.gear_unit import GearUnit
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import Fitted, Options, Window

if TYPE_CHECKING:
    from drivesel.checks.made_to_order import Design

HIGHEST_RATIO = 1000


@cache
def _designs(family: str) -> dict[float, "Design"]:
    """Return a family's designs by their ratios."""
    from drivesel.checks.made_to_order import nearest_designs

    by_ratio: dict[float, Design] = {}
    least_ratio = 1.0
    while True:
        # The design nearest to a ratio of 0 is the lowest that is left.
        lowest = nearest_designs(0, least_ratio, HIGHEST_RATIO)
        design = next((design for design in lowest if design.family == family), None)
        if design is None:
            return by_ratio
        by_ratio[design.ratio] = design
        least_ratio = design.ratio + 1e-6


@stage_kind("made-to-order")
class MadeToOrder(GearUnit):
    """A made-to-order reducer is a design with no rating, so it makes a drive provisional."""

    role = "made-to-order"
    checks = (torque.output_torque,)
    # Nothing is known of its strength, so it is not trusted with a brake's torque.
    can_release = True

    def __init__(self, inquiry: Inquiry, design: "Design") -> None:
        super().__init__(inquiry)
        self.design = design
        self.series_no = inquiry.index.bare_family[design.family]
        self.ratio = design.ratio
        self.efficiency = design.efficiency

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        series_nos = inquiry.index.bare_family
        admitted = [family for family in stages().made_to_order if inquiry.admitted[series_nos[family]]]
        designs = [design for family in admitted for design in _designs(family).values()]
        return Options(
            ratio=np.array([design.ratio for design in designs]),
            efficiency=np.array([design.efficiency for design in designs]),
            series_no=np.array([series_nos[design.family] for design in designs], dtype=np.intp),
        )

    @classmethod
    def choose(cls, inquiry: Inquiry, option: Options, shaft: Shaft, ratios: Window) -> Self | None:
        family = inquiry.index.series_facts[option.series_no]["family"]
        return cls(inquiry, _designs(family)[option.ratio])

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        marking, _, ratio = fold(designation).partition("i=")
        for family, its_marking in stages().made_to_order.items():
            if marking == fold(its_marking) and ratio.replace(".", "", 1).isdecimal():
                designs = _designs(family).values()
                matching = (design for design in designs if figure(design.ratio) == figure(float(ratio)))
                return next((cls(inquiry, design) for design in matching), None)
        return None

    def describe(self, fitted: Fitted) -> Stage:
        design = self.design
        return replace(
            fitted.plain_stage(),
            designation=f"{stages().made_to_order[design.family]} i={figure(self.ratio)}",
            status="made-to-order",
            notes=(Text.join((design.description, design.basis), ". ", "。"),),
        )

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        specification = Text.join((fitted.stage.name, self.design.description), "; ", "；")
        yield Part(self.part_kind, fitted.stage.designation, quantity=1, specification=specification)
