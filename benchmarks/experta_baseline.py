"""Selects in the obvious way, for comparison: every rating is an experta fact, and a rule tests each one."""

from collections.abc import Iterable

from drivesel.catalogue.records import Rating
from drivesel.inference.experta_import import Fact, KnowledgeEngine, P, Rule


class Unit(Fact):
    """Holds one rating, with its lowest and highest speeds."""


def _carries(rating: Rating, torque: float, speed: float) -> bool:
    """Say whether a variator carries `torque` at `speed`. Its power runs straight between its two points."""
    if not (rating.speed_min and rating.speed_max and rating.torque_at_min and rating.torque_at_max):
        return False
    power_at_min = rating.torque_at_min * rating.speed_min
    power_at_max = rating.torque_at_max * rating.speed_max
    rise = (power_at_max - power_at_min) * (speed - rating.speed_min) / (rating.speed_max - rating.speed_min)
    return torque * speed <= power_at_min + rise


def adequate(ratings: Iterable[Rating], low: float, high: float, torque: float) -> list[Rating]:
    """Return the two-point variators that carry a constant `torque` from `low` to `high`, smallest first."""
    fitting: list[Rating] = []

    def holds(rating: Rating) -> bool:
        return _carries(rating, torque, low) and _carries(rating, torque, high)

    class Selector(KnowledgeEngine):
        @Rule(
            Unit(
                low=P(lambda speed: speed <= low),
                high=P(lambda speed: speed >= high),
                rating="rating" << P(holds),
            )
        )
        def fits(self, rating: Rating) -> None:
            fitting.append(rating)

    engine = Selector()
    engine.reset()
    for rating in ratings:
        # A reducer has no speeds, and is given a range that no duty is within.
        engine.declare(Unit(low=rating.speed_min or 1e9, high=rating.speed_max or 0, rating=rating))
    engine.run()
    return sorted(fitting, key=lambda unit: (unit.motor_kw, unit.torque_at_min))
