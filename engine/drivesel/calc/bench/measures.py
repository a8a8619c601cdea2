"""Lists the quantities of an acceptance test that have a single limit, with what to do about each."""

from drivesel.calc.bench.limits import Measure
from drivesel.core.text import tr, tr_in

_IF_HOT = tr("Check the oil's grade and level, the cooling and the bearings' preload.")
_LOG_TEMPERATURES = tr("Log the oil and the room temperature.")
_CHECK_STOPS = tr("Check the end stops of the speed control.")
_IF_ROUGH = tr("Check the bearings, the balance and the alignment.")
_IF_UNDERLOADED = tr("The load was below the rating: repeat the test at the rated torque.")

IDLE_RISE = Measure(
    "idle_rise", tr("Temperature rise at no load"), unit="K", cure=_IF_HOT, obtain=_LOG_TEMPERATURES
)
LOAD_RISE = Measure(
    "load_rise",
    tr("Temperature rise under load"),
    unit="K",
    cure=_IF_HOT,
    obtain=tr("Log the oil and the room temperature at 100% load."),
)
OIL_TEMPERATURE = Measure(
    "oil_temperature",
    tr_in("measures", "Highest oil temperature"),
    unit="°C",
    cure=_IF_HOT,
    obtain=_LOG_TEMPERATURES,
)
RANGE_RATIO = Measure(
    "range_ratio",
    tr("Speed range ratio at full load"),
    unit="",
    cure=_CHECK_STOPS,
    obtain=tr("Log 100% load at the lowest and the highest setting."),
    at_least=True,
)
TOP_SPEED = Measure(
    "top_speed",
    tr("Highest output speed"),
    unit="r/min",
    cure=_CHECK_STOPS,
    obtain=tr("Log the highest setting."),
    at_least=True,
)
SOUND_POWER = Measure(
    "sound_power",
    tr("Sound power level"),
    unit="dB(A)",
    cure=_IF_ROUGH,
    obtain=tr(
        "Log five microphone positions (four for a shaft height up to 90 mm) at no load and the highest "
        "speed."
    ),
)
VIBRATION = Measure(
    "vibration",
    tr("Vibration velocity, r.m.s."),
    unit="mm/s",
    cure=_IF_ROUGH,
    obtain=tr("Log the vibration at no load and the highest speed."),
)
CLEANLINESS = Measure(
    "cleanliness",
    tr("Dirt in the oil"),
    unit="mg/L",
    cure=tr("Flush the housing and change the oil."),
    obtain=tr("Measure it and enter it as cleanliness."),
)
RUNOUT = Measure(
    "runout",
    tr("Radial run-out of the shaft ends"),
    unit="mm",
    cure=tr("Straighten or replace the shaft, and check its bearings."),
    obtain=tr("Measure it and enter it as runout."),
)
FAULTS = Measure(
    "faults",
    tr("Faults seen: leaks, loose parts, damage, hard starts"),
    unit="",
    cure=tr("Put them right and test again."),
    obtain=tr("Inspect the unit and enter their number as faults."),
)
TORQUE_AT_MIN = Measure(
    "torque_at_min",
    tr("Test: torque carried at the lowest speed"),
    unit="N·m",
    cure=_IF_UNDERLOADED,
    obtain=tr("Log the output torque at 100% load, and enter the rated torque_at_min."),
    at_least=True,
)
TORQUE_AT_MAX = Measure(
    "torque_at_max",
    tr("Test: torque carried at the highest speed"),
    unit="N·m",
    cure=_IF_UNDERLOADED,
    obtain=tr("Log the output torque at 100% load, and enter the rated torque_at_max."),
    at_least=True,
)
