"""Works out a differential gear that is closed by a variator (Ruan 1999, 2.1.2, 2.2 and 5.9).

Members a and d share one shaft; the variator turns f, which is joined to b, at `ratio` times that shaft's
speed; c is the differential's free member and e the variator's housing. In a PX system the shared shaft
is the input and c the output; XP is the reverse. Speeds are in r/min.

Torque (N·m) acts on a member from outside and is positive in the input's direction, so positive
power (kW) flows into the differential or the variator.
"""

from typing import Literal, NamedTuple

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.core.units import TORQUE_CONSTANT

Layout = Literal["PX", "XP"]
GEARS = ("sun", "ring", "carrier")


class Member(NamedTuple):
    """Holds one member's speed in r/min, the torque on it in N·m, and the power into it in kW."""

    speed: float
    torque: float
    power: float


class Losses(NamedTuple):
    """Holds the output power, and the power into the variator at either end, as shares of the input."""

    efficiency: float
    variator_share: float


class Differential(NamedTuple):
    """A differential is a simple planetary gear, whose ring has more teeth than its sun.

    `a` is the gear on the shaft that it shares with the variator, and `b` is the gear that the variator
    turns. They are two of "sun", "ring" and "carrier". The third is the free member, c.
    """

    sun_teeth: int
    ring_teeth: int
    a: str
    b: str

    def torque_shares(self, ring_gain: float = 1) -> tuple[float, float, float]:
        """Return three numbers, with no unit, in the proportion of the torques on a, b and c.

        `ring_gain` is the factor by which mesh losses change the ring's torque.

        Source: statics; the three torques balance.
        """
        positive(sun_teeth=self.sun_teeth)
        within("ring_teeth", self.ring_teeth, self.sun_teeth + 1)
        if self.a == self.b or not {self.a, self.b} <= set(GEARS):
            message = tr("must be a different gear from the one on the shared shaft.")
            raise InputError(message, "variator_member")
        ring = self.ring_teeth * ring_gain
        shares = {"sun": self.sun_teeth, "ring": ring, "carrier": -self.sun_teeth - ring}
        free = next(gear for gear in GEARS if gear not in (self.a, self.b))
        return shares[self.a], shares[self.b], shares[free]

    @property
    def basic_ratio(self) -> float:
        """Return K, the speed of a over that of b while c is held (Ruan 1999, eq. 2-16).

        >>> [Differential(38, 76, "sun", b).basic_ratio for b in ("ring", "carrier")]
        [-2.0, 3.0]
        """
        a, b, _ = self.torque_shares()
        return -b / a


def free_member_ratio(basic_ratio: float, ratio: float) -> float:
    """Return the speed of the differential's free member over that of the shared shaft.

    `basic_ratio` is that of the `Differential`, and is not 1. `ratio` is the speed that the variator gives
    its gear over that of the shared shaft, -100 to 100. Neither has a unit.

    Source: Ruan 1999, eq. 2-21.

    >>> round(1470 * free_member_ratio(-2, 0.57), 1)
    1048.6
    """
    positive(basic_ratio=abs(1 - basic_ratio))
    return (1 - basic_ratio * within("ratio", ratio, -100, 100)) / (1 - basic_ratio)


def members(
    basic_ratio: float, ratio: float, speed: float, power: float, layout: Layout = "PX"
) -> dict[str, Member]:
    """Return the speed, torque and power of each of the members "a" to "f", without losses.

    a, b and c are the differential's gears. d is the variator's end of the shaft that it shares with a,
    e is its housing, and f is its shaft that turns b. The shared shaft is the input of a PX system and the
    output of an XP one.

    The input's `speed` in r/min and `power` in kW are above zero. The ratios are as for
    `free_member_ratio`. A ratio at which c stands still is refused, since no finite torque carries power
    there.

    Source: Ruan 1999, eqs. 5-81 to 5-83.

    >>> round(members(-2, 0.162, 1470, 22)["d"].power, 3)
    5.384
    """
    positive(speed=speed, power=power)
    free_ratio = free_member_ratio(basic_ratio, ratio)
    if abs(free_ratio) < 1e-9:
        message = tr("At a variator ratio of {ratio} the free member stands still, so it can carry no power.")
        raise InputError(message.format(ratio=float(ratio)))
    shared_speed = speed if layout == "PX" else speed / free_ratio
    power_into_c = -power if layout == "PX" else power
    torque_c = TORQUE_CONSTANT * power_into_c / (shared_speed * free_ratio)
    torque_a = torque_c / (basic_ratio - 1)
    torque_b = -basic_ratio * torque_a
    return {
        "a": _member(shared_speed, torque_a),
        "b": _member(shared_speed * ratio, torque_b),
        "c": _member(shared_speed * free_ratio, torque_c),
        "d": _member(shared_speed, torque_b * ratio),
        "e": _member(0.0, torque_b * (1 - ratio)),
        "f": _member(shared_speed * ratio, -torque_b),
    }


def _member(speed: float, torque: float) -> Member:
    # Adding zero keeps a member that stands still from showing a power of -0.
    return Member(speed, torque, speed * torque / TORQUE_CONSTANT + 0.0)


def circulating_power(basic_ratio: float, ratio: float, power: float) -> float:
    """Return the kW that run round the loop on top of the `power` transmitted, without losses.

    `power` is in kW and above zero. The ratios are as for `free_member_ratio`, and must not stop the free
    member.

    Source: Ruan 1999, eq. 2-31.

    >>> circulating_power(-2, 0.57, 22), round(circulating_power(3, 0.162, 22), 2)
    (0.0, 20.8)
    """
    flows = members(basic_ratio, ratio, 1, power)
    return max(0.0, -flows["a"].power, -flows["d"].power)


def with_losses(
    gear: Differential,
    ratio: float,
    variator_efficiency: float,
    mesh_efficiency: float,
    layout: Layout = "PX",
) -> Losses:
    """Return the system's efficiency and the variator's share of the input power, both as fractions.

    Each loss is taken in the direction in which its power flows. `ratio` is as for `free_member_ratio`.
    `mesh_efficiency` is the differential's with its carrier held; both efficiencies are 0.1 to 1. The
    efficiency is 0 where the output stands still or the system locks.

    Source: the balance of torques and powers, which replaces Ruan 1999, eqs. 2-38 to 2-43.

    >>> [round(share, 4) for share in with_losses(Differential(38, 76, "sun", "ring"), 0.5, 0.8, 1.0)]
    [0.8889, 0.5556]
    """
    within("variator_efficiency", variator_efficiency, 0.1, 1)
    within("mesh_efficiency", mesh_efficiency, 0.1, 1)
    free_ratio = free_member_ratio(gear.basic_ratio, ratio)
    speeds = dict.fromkeys(GEARS, free_ratio) | {gear.a: 1.0, gear.b: ratio}

    # The sun's torque has the sign that makes c take power out (PX) or put it in (XP).
    _, _, lossless_share_c = gear.torque_shares()
    c_puts_power_in = lossless_share_c * free_ratio > 0
    sign = 1 if c_puts_power_in == (layout == "XP") else -1
    sun_drives = sign * (speeds["sun"] - speeds["carrier"]) > 0
    share_a, share_b, share_c = gear.torque_shares(mesh_efficiency if sun_drives else 1 / mesh_efficiency)

    # These powers flow into the differential. Only their proportions matter.
    power_a = sign * share_a
    power_b = sign * share_b * ratio
    power_c = sign * share_c * free_ratio
    # The variator's loss is taken in the direction of its flow: from d to b, or back from b to d.
    power_d = power_b / variator_efficiency if power_b > 0 else power_b * variator_efficiency
    shared_power = power_a + power_d
    input_power = shared_power if layout == "PX" else power_c
    output_power = -power_c if layout == "PX" else -shared_power
    if input_power <= 0:
        return Losses(efficiency=0.0, variator_share=0.0)
    return Losses(
        efficiency=min(1.0, max(0.0, output_power / input_power)),
        variator_share=max(shared_power - power_a, -power_b) / input_power,
    )
