"""Knows every kind of stage by name, and the layouts that the kinds are composed in."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

from drivesel.knowledge.stages import Layout, stages
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Component

Kind = type[Component]
# A layout whose names have been looked up: the kinds of its stages, from the fast end.
Kinds = tuple[Kind, ...]
_Kind = TypeVar("_Kind", bound=Kind)

KINDS: dict[str, Kind] = {}


def stage_kind(name: str) -> Callable[[_Kind], _Kind]:
    """Register a subclass of Component under the name that layouts know it by."""

    def register(kind: _Kind) -> _Kind:
        KINDS[name] = kind
        return kind

    return register


def kinds_of(layouts: Iterable[Layout]) -> list[Kinds]:
    """Look up the names in each layout."""
    return [tuple(KINDS[name] for name in layout) for layout in layouts]


def rated_layouts() -> list[Kinds]:
    """List the layouts of kb/stages.toml, and then those that the kinds bring with them."""
    of_kinds = [layout for kind in KINDS.values() for layout in kind.layouts]
    return kinds_of([*stages().layouts.rated, *of_kinds])


@lru_cache(maxsize=1)
def _numbered(registered: tuple[str, ...]) -> dict[Kinds, int]:
    """Number every layout. `registered` is only the cache's key, so that a late kind is counted too."""
    listed = stages().layouts
    layouts = [*rated_layouts(), *kinds_of(listed.inverter), *kinds_of(listed.unrated)]
    return {kinds: number for number, kinds in enumerate(dict.fromkeys(layouts))}


def layout_number(kinds: Kinds) -> int:
    """Return a layout's place among all layouts. One that is not listed comes last."""
    numbered = _numbered(tuple(KINDS))
    return numbered.get(kinds, len(numbered))


def stage_count(kinds: Kinds) -> int:
    """Count a layout's stages. A motor is not one."""
    return sum(1 for kind in kinds if not kind.is_motor)


def asked_last(inquiry: Inquiry) -> Kind | None:
    """Return the kind of belt or chain that the duty wants its train to end in, if it wants one."""
    asked = inquiry.final_stage
    return next((kind for kind in KINDS.values() if kind.any_ratio and kind.choice == asked), None)


def allowed_layouts(inquiry: Inquiry, layouts: Iterable[Kinds]) -> list[Kinds]:
    """Keep the layouts that the duty's speed, its final stage and the flags leave."""
    duty = inquiry.duty
    most_stages = 1 if inquiry.single_stage else float("inf")
    # A motor alone has no stage, and so is of none of the series that were asked for.
    least_stages = 1 if inquiry.only_series else 0

    def is_allowed(kinds: Kinds) -> bool:
        suits_the_speed = kinds[0].adjusts == (not duty.is_fixed)
        # A motor or variator alone has no `choice`, and is tried whatever last stage is asked for.
        suits_the_end = inquiry.final_stage == "any" or kinds[-1].choice in (inquiry.final_stage, None)
        return suits_the_speed and suits_the_end and least_stages <= stage_count(kinds) <= most_stages

    return [kinds for kinds in layouts if is_allowed(kinds)]
