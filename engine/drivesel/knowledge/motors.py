"""Reads kb/motors.toml: standard three-phase induction motors, as parts that can be ordered."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import takewhile

from drivesel.core.check import ROUNDING
from drivesel.core.schema import Entry, Number, Positive, Share
from drivesel.core.text import Text, figure, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.loading import kb_file


class UsualSpeed(Entry):
    """Holds the typical loaded speed, in r/min, of motors with so many poles."""

    poles: int
    speed: Positive


class Derating(Entry):
    """Says that a rating holds up to `rated` °C, and loses `per_degree` of itself up to `highest`."""

    rated: Number
    per_degree: Share
    highest: Number
    source: str


class HorsepowerSize(Entry):
    """Holds one size of 60 Hz motor, with its efficiency in percent by number of poles."""

    hp: str
    kw: Positive
    efficiency: Mapping[int, Positive] = {}


class SixtyHertz(Entry):
    """Holds the sizes of 60 Hz motors, which are sold by horsepower."""

    source: str
    sizes: tuple[HorsepowerSize, ...]


class Torques(Entry):
    """Holds the least torques of motors of up to `kw`, as multiples of the rated torque."""

    kw: Positive
    starting: Positive
    pull_up: Positive
    breakdown: Positive
    source: str


class MotorBuild(Entry):
    """Holds one 50 Hz motor: its loaded r/min, rotor inertia in kg·m² and efficiency in percent."""

    kw: Positive
    frame: str
    speed: Positive
    inertia: Positive | None = None
    efficiency: Positive | None = None


class Builds(Entry):
    """Holds the 50 Hz motors by number of poles. They are of class IE3 from `ie3_from` kW, and IE2 below."""

    source: str
    ie3_from: Positive
    poles: dict[int, tuple[MotorBuild, ...]]


class Motors(Entry):
    """Holds the whole of kb/motors.toml. `sizes` are in kW, and `torques` go by number of poles.

    A motor is chosen for `margin` times the power needed, and gives up to `stall` times its rated torque.
    """

    source: str
    sizes: tuple[Positive, ...]
    supply_hz: int
    # A loaded motor runs up to this share below its synchronous speed.
    slip_max: Share
    margin: Positive
    stall: Positive
    speeds: tuple[UsualSpeed, ...]
    derating: Derating
    sixty_hertz: SixtyHertz
    torques: dict[int, tuple[Torques, ...]]
    builds: Builds


motors = kb_file("motors", Motors)


@dataclass(frozen=True)
class Motor:
    """Describes a standard motor. Its `speed` is that at full load.

    `starting`, `pull_up` and `breakdown` are the least multiples of its rated torque that it gives.
    """

    kw: float
    hp: str | None
    poles: int
    supply_hz: int
    speed: float
    frame: str | None
    inertia: float | None
    efficiency: float | None
    efficiency_class: str | None
    starting: float
    pull_up: float
    breakdown: float
    torque_source: str

    @property
    def rated_torque(self) -> float:
        return TORQUE_CONSTANT * self.kw / self.speed

    @property
    def shaft_height(self) -> int | None:
        """Return the frame without its length letter, as gear makers list it."""
        return int("".join(takewhile(str.isdigit, self.frame))) if self.frame else None

    @property
    def designation(self) -> str:
        horsepower = f" ({self.hp} hp)" if self.hp else ""
        supply = "" if self.supply_hz == motors().supply_hz else f" {self.supply_hz} Hz"
        return f"MOTOR {figure(self.kw)} kW{horsepower} {self.poles}P{supply}"

    @property
    def specification(self) -> Text:
        parts = [
            tr("three-phase, {f} Hz").format(f=self.supply_hz),
            tr("{p}-pole").format(p=self.poles),
            tr("about {n} r/min at full load").format(n=self.speed),
        ]
        if self.frame:
            parts.append(tr("IEC frame {frame}").format(frame=self.frame))
        if self.efficiency and self.efficiency_class:
            grade = tr("{grade} (at least {eta}%)")
            parts.append(grade.format(grade=self.efficiency_class, eta=100 * self.efficiency))
        return Text.join(parts, ", ", "，")


@cache
def sizes(supply_hz: float = 50) -> tuple[float, ...]:
    """Return the standard rated outputs in kW. At 60 Hz they are the horsepower sizes, as far as those go."""
    metric = tuple(map(float, motors().sizes))
    if supply_hz != 60:
        return metric
    from_horsepower = tuple(float(size.kw) for size in motors().sixty_hertz.sizes)
    return from_horsepower + tuple(size for size in metric if size > from_horsepower[-1])


def standard_motor(power: float, supply_hz: float = 50) -> float | None:
    """Return the kW of the smallest standard motor that gives `power` kW, or None above the largest.

    >>> standard_motor(1.2), standard_motor(1.5), standard_motor(2.5, 60)
    (1.5, 1.5, 3.7)
    """
    listed = sizes(supply_hz)
    place = bisect_left(listed, power * (1 - ROUNDING))
    return listed[place] if place < len(listed) else None


def _on_supply(speed: float, poles: int, supply_hz: float) -> float:
    """Convert a loaded speed from the supply of the kb's tables to another.

    The synchronous speed is 120·f / poles. At its rated torque, a motor slips by about the same r/min
    on any supply.
    """
    return speed + 120 * (supply_hz - motors().supply_hz) / poles


def nominal_speed(poles: int, supply_hz: float = 50) -> float:
    """Return the loaded speed that stands for motors of any size.

    >>> nominal_speed(4), nominal_speed(4, 60), nominal_speed(6, 60)
    (1450.0, 1750.0, 1160.0)
    """
    usual = {entry.poles: entry.speed for entry in motors().speeds}
    synchronous = 120 * motors().supply_hz / poles
    typical = usual.get(poles, synchronous * (1 - motors().slip_max / 2))
    return _on_supply(typical, poles, supply_hz)


def _efficiency(
    kw: float, poles: int, supply_hz: float, build: MotorBuild | None
) -> tuple[float | None, str | None]:
    """Return the least efficiency in %, and the class that may be asked of the maker."""
    percent = build.efficiency if build else None
    if supply_hz == 60:
        in_horsepower = _horsepower_size(kw)
        if in_horsepower and poles in in_horsepower.efficiency:
            return in_horsepower.efficiency[poles], "NEMA Premium"
        # Without a 60 Hz figure, the 50 Hz one serves for estimates but is not asked of the maker.
        return percent, None
    if not percent or standard_motor(kw) != kw:
        return percent, None
    return percent, "IE3" if kw >= motors().builds.ie3_from else "IE2"


def _horsepower_size(kw: float) -> HorsepowerSize | None:
    return next((size for size in motors().sixty_hertz.sizes if size.kw == kw), None)


def _torques(kw: float, poles: int) -> Torques:
    """Return the least torques of a motor. Beyond the table, the most poles or the last band stand in."""
    by_poles = motors().torques
    bands = by_poles.get(poles) or by_poles[max(by_poles)]
    return next((band for band in bands if band.kw >= kw), bands[-1])


@lru_cache(maxsize=1024)
def motor_of(kw: float, poles: int = 4, supply_hz: float = 50) -> Motor:
    """Return the motor of exactly this power. An odd size takes the frame of the next standard one."""
    builds = motors().builds.poles.get(poles, ())
    size = standard_motor(kw)
    build = next((listed for listed in builds if listed.kw == size), None)
    # Where no motor of this size is listed, the nearest one gives the speed, but nothing else.
    nearest = build or min(builds, key=lambda listed: abs(listed.kw - kw), default=None)
    torques = _torques(kw, poles)
    percent, grade = _efficiency(kw, poles, supply_hz, build)
    in_horsepower = _horsepower_size(kw) if supply_hz == 60 else None
    return Motor(
        kw=float(kw),
        hp=in_horsepower.hp if in_horsepower else None,
        poles=poles,
        supply_hz=round(supply_hz),
        speed=_on_supply(nearest.speed, poles, supply_hz) if nearest else nominal_speed(poles, supply_hz),
        frame=build.frame if build else None,
        inertia=build.inertia if build else None,
        efficiency=percent / 100 if percent else None,
        efficiency_class=grade,
        starting=float(torques.starting),
        pull_up=float(torques.pull_up),
        breakdown=float(torques.breakdown),
        torque_source=torques.source,
    )


def motor_for(power: float, poles: int = 4, supply_hz: float = 50) -> Motor | None:
    """Return the smallest standard motor that gives `power` kW, or None above the largest.

    >>> motor = motor_for(9.52 * 1.15)
    >>> motor.designation, motor.frame, motor.starting
    ('MOTOR 11 kW 4P', '160M', 1.5)
    """
    size = standard_motor(power, supply_hz)
    return motor_of(size, poles, supply_hz) if size else None


def derating(ambient: float) -> float | None:
    """Return the share of its rating that a motor gives at `ambient` °C, or None if it is too hot to say.

    >>> derating(20), derating(50), derating(65)
    (1.0, 0.9, None)
    """
    rule = motors().derating
    if ambient > rule.highest:
        return None
    return 1.0 - rule.per_degree * max(0, ambient - rule.rated)
