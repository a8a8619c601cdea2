"""Lists what must be bought for a train, and names the kinds of part."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from drivesel.core.text import Text, tr, tr_in
from drivesel.selection.fittings.joints import joint_parts
from drivesel.selection.records import Part, PartKind
from drivesel.selection.stages import KINDS
from drivesel.selection.train import Fitted

# The kinds of part that no one kind of stage declares.
_OTHER_KINDS = {
    "device": PartKind(tr("Device"), tr("accessories"), carries_power=False),
    "coupling": PartKind(tr_in("part", "Coupling"), tr_in("scope", "coupling"), carries_power=False),
    "bush": PartKind(tr_in("part", "Bush"), tr_in("scope", "bush"), carries_power=False),
    "guard": PartKind(tr_in("part", "Guard"), tr_in("scope", "guard"), carries_power=False),
    "torque-arm": PartKind(tr_in("part", "Torque arm"), tr_in("scope", "torque arm"), carries_power=False),
}
# Parts of these kinds are listed once for each designation, with a quantity.
_COUNTED_KINDS = ("coupling", "bush", "guard")


def part_kinds() -> dict[str, PartKind]:
    """Return every kind of part by its key, for reports, quotations and the API's schema."""
    motor_first = sorted(KINDS.values(), key=lambda kind: not kind.is_motor)
    of_stages = {key: part for kind in motor_first for key, part in kind.part_kinds.items()}
    return of_stages | _OTHER_KINDS


# Each is asked about every stage, and adds the parts that go on or between the shafts.
FITTINGS: tuple[Callable[[Fitted], Iterable[Part]], ...] = (joint_parts,)


def parts_of(fitted: Fitted) -> Iterator[Part]:
    """List a stage's own parts, and then its fittings."""
    yield from fitted.component.parts(fitted)
    for fitting in FITTINGS:
        yield from fitting(fitted)


def _one_after_the_other(first: Text, second: Text) -> Text:
    return first if first == second else Text.join((first, second), en=" ", zh="")


def _counted_together(first: Part, second: Part) -> Part:
    """Merge two parts of one size. They may differ in their bores, so what is said of each is kept."""
    for_buyer = None
    if first.for_buyer and second.for_buyer:
        for_buyer = _one_after_the_other(first.for_buyer, second.for_buyer)
    return replace(
        first,
        quantity=first.quantity + second.quantity,
        specification=_one_after_the_other(first.specification, second.specification),
        for_buyer=for_buyer,
    )


def parts_of_train(train: Iterable[Fitted]) -> list[tuple[Fitted, Part]]:
    """List a train's parts, each with its stage. A fitting that repeats is counted where it first stands."""
    listed: list[tuple[Fitted, Part]] = []
    places: dict[str, int] = {}
    for fitted in train:
        for part in parts_of(fitted):
            if part.designation in places:
                place = places[part.designation]
                stage, first = listed[place]
                listed[place] = (stage, _counted_together(first, part))
                continue
            if part.kind in _COUNTED_KINDS:
                places[part.designation] = len(listed)
            listed.append((fitted, part))
    return listed
