"""Lists each dimension's bare unit, and the size in it of every other unit, as people spell them.

The table is closed on purpose: a general unit library reads r/min as an angular speed and PS as
petasiemens, and costs more start-up time than a whole selection. Tests compare it with Pint.
"""

import math
import re
import unicodedata
from typing import NamedTuple

from drivesel.core.text import Text, tr

GRAVITY = 9.80665

_LB = 0.45359237
_LBF = _LB * GRAVITY
_IN = 0.0254
_FT = 0.3048
_US_GALLON = 231 * _IN**3
_SEPARATORS = r"\s_·•∙⋅・.*×^"
# A hyphen is a separator too, except in an exponent such as min-1.
_NOISE = re.compile(rf"[{_SEPARATORS}]|-(?!1)")
# Without its separator, кг·см would be кгс·м, a hundred times more.
_KILOGRAM_CENTIMETRE = re.compile(rf"кг[{_SEPARATORS}-]+см")


class Dimension(NamedTuple):
    """A dimension is a kind of quantity. A number that is typed without a unit is in its `bare` unit.

    `sizes` gives each unit's size in the bare one, by its compact spelling in lower case.
    """

    bare: str
    name: Text
    sizes: dict[str, float]


def compact(unit: str) -> str:
    """Return a unit without the separators and widths that people vary. Its case is kept."""
    plain = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("⁄", "/")
    return _NOISE.sub("", _KILOGRAM_CENTIMETRE.sub("kgcm", plain))


def _sizes(spellings: dict[str, float]) -> dict[str, float]:
    """Give each spelling its own entry. Spellings are written compact, and `(s)` marks a plural.

    >>> _sizes({"W watt(s)": 0.001})
    {'w': 0.001, 'watt': 0.001, 'watts': 0.001}
    """
    return {
        form.casefold(): size
        for names, size in spellings.items()
        for name in names.split()
        for form in (name.replace("(s)", ""), name.replace("(s)", "s"))
    }


def _dimension(bare: str, name: Text, spellings: dict[str, float]) -> Dimension:
    return Dimension(bare, name, _sizes(spellings))


_FORCES = {
    "N newton(s) 牛 牛顿 Н": 1.0,
    "kN kilonewton(s) 千牛 кН": 1e3,
    "daN decanewton(s) даН": 10.0,
    "kgf kg kp kilogram(s) kilogram(s)force 公斤力 公斤 千克力 кгс": GRAVITY,
    "lbf lb(s) pound(s) pound(s)force 磅 磅力": _LBF,
}
_METRE = "m metre(s) meter(s) 米 м"
_CENTIMETRE = "cm centimetre(s) centimeter(s) 厘米 см"
_MILLIMETRE = "mm millimetre(s) millimeter(s) 毫米 мм"
_INCH = "in inch inches 英寸"
_FOOT = "ft foot feet 英尺"
_METRES = {_METRE: 1.0, _CENTIMETRE: 0.01, _MILLIMETRE: 1e-3, _INCH: _IN, _FOOT: _FT}
_ARMS = _sizes(_METRES)
# A torque is any force times any arm, in either order, such as lbf·ft or ft·lbf.
_TORQUES = {
    spelling: force_size * arm_size
    for force, force_size in _sizes(_FORCES | {"ozf oz ounce(s)": _LBF / 16}).items()
    for arm, arm_size in _ARMS.items()
    for spelling in (force + arm, arm + force)
} | _sizes({"mNm millinewtonmetre(s) millinewtonmeter(s) 毫牛米 мНм": 1e-3})

DIMENSIONS = {
    "speed": _dimension(
        "r/min",
        tr("shaft speed"),
        {
            "r/min rpm rev/min 1/min /min min-1 revolutionsperminute 转/分 转/分钟 转每分 转每分钟 转": 1.0,
            "U/min Upm Umin giri/min giri/1' g/min tr/min об/мин мин-1": 1.0,
            "r/s rev/s rps 转/秒": 60.0,
            "rad/s": 30 / math.pi,
        },
    ),
    "torque": Dimension("N·m", tr("torque"), _TORQUES),
    "power": _dimension(
        "kW",
        tr("power"),
        {
            "kW kilowatt(s) 千瓦 кВт": 1.0,
            "W watt(s) 瓦 Вт": 1e-3,
            "hp bhp horsepower 英制马力": 0.7456998716,
            "PS CV 马力 公制马力 лс": 0.73549875,
        },
    ),
    "force": _dimension("N", tr("force"), _FORCES | {"tf": 1e3 * GRAVITY}),
    "length": _dimension(
        "mm",
        tr("length"),
        {
            _MILLIMETRE: 1.0,
            _CENTIMETRE: 10.0,
            _METRE: 1e3,
            "μm um 微米": 1e-3,
            f'{_INCH} "': 25.4,
            _FOOT: 304.8,
        },
    ),
    "distance": Dimension("m", tr("length"), _ARMS),
    "area": _dimension("m²", tr("area"), {"m2 平方米": 1.0, "cm2": 1e-4, "mm2": 1e-6, "ft2": _FT**2}),
    "stress": _dimension(
        "MPa",
        tr("stress or pressure"),
        {
            "MPa N/mm2 兆帕": 1.0,
            "GPa": 1e3,
            "kPa 千帕": 1e-3,
            "Pa 帕": 1e-6,
            "bar": 0.1,
            "mbar hPa": 1e-4,
            "kgf/mm2": GRAVITY,
            "kgf/cm2": GRAVITY / 100,
            "psi": _LBF / _IN**2 / 1e6,
            "ksi": _LBF / _IN**2 / 1e3,
            'inH2O inwg inwc iwg iwc "wg "wc "H2O inchesofwater': GRAVITY * _IN / 1e3,
            "mmH2O mmwg mmwc mmAq 毫米水柱": GRAVITY / 1e6,
        },
    ),
    "inertia": _dimension(
        "kg·m²",
        tr("moment of inertia"),
        {"kgm2": 1.0, "kgcm2": 1e-4, "lbft2": _LB * _FT**2, "lbin2": _LB * _IN**2},
    ),
    "mass": _dimension(
        "kg",
        tr("mass"),
        {
            "kg kilogram(s) 千克 公斤 кг": 1.0,
            "g gram(s) 克 г": 1e-3,
            "t tonne(s) 吨": 1e3,
            "lb(s) pound(s) 磅": _LB,
        },
    ),
    "velocity": _dimension(
        "m/s",
        tr("linear speed"),
        {
            "m/s m/sec 米/秒": 1.0,
            "m/min 米/分 米/分钟": 1 / 60,
            "cm/s": 0.01,
            "mm/s": 1e-3,
            "mm/min": 1e-3 / 60,
            "km/h": 1 / 3.6,
            "ft/min fpm": _FT / 60,
            "ft/s ft/sec fps": _FT,
            "in/s in/sec inch/s ips": _IN,
            "in/min ipm": _IN / 60,
        },
    ),
    "time": _dimension(
        "s", tr("time"), {"s sec 秒": 1.0, "ms": 1e-3, "min 分 分钟": 60.0, "h hr 小时": 3600.0}
    ),
    "hours": _dimension(
        "h", tr("time in hours"), {"h hr(s) hour(s) h/d h/day 小时 时 小时/天": 1.0, "min 分钟": 1 / 60}
    ),
    "per_hour": _dimension(
        "1/h", tr("count per hour"), {"1/h /h /hr /hour 次 次/时 次/小时": 1.0, "次/分 次/分钟": 60.0}
    ),
    "frequency": _dimension("Hz", tr("frequency"), {"Hz hertz 赫 赫兹 Гц": 1.0}),
    "angle": _dimension("°", tr("angle"), {"° deg degree(s) 度": 1.0, "rad": 180 / math.pi}),
    "fine_angle": _dimension(
        "arcmin",
        tr("angle"),
        {"arcmin arcminute(s) ′ ' 弧分 角分": 1.0, "arcsec 弧秒": 1 / 60, "° deg 度": 60.0},
    ),
    "temperature": _dimension(
        "°C",
        tr("temperature"),
        {"°C C degC Celsius 摄氏度": 1.0, "°F F degF Fahrenheit 华氏度": 5 / 9, "K": 1.0},
    ),
    "volume": _dimension("L", tr("volume"), {"L litre(s) liter(s) 升 л": 1.0, "mL 毫升": 1e-3, "m3": 1e3}),
    "flow": _dimension(
        "m³/h",
        tr("volume flow"),
        {
            "m3/h m3/hr 立方米/小时": 1.0,
            "m3/s": 3600.0,
            "m3/min": 60.0,
            "L/s": 3.6,
            "L/min lpm": 0.06,
            "L/h": 1e-3,
            "cfm acfm ft3/min": 60 * _FT**3,
            "gpm USgpm gal/min": 60 * _US_GALLON,
        },
    ),
    "throughput": _dimension(
        "t/h",
        tr("mass flow"),
        {
            "t/h t/hr tph 吨/时 吨/小时": 1.0,
            "kg/h kg/hr": 1e-3,
            "kg/min": 0.06,
            "kg/s": 3.6,
            "lb(s)/h lb(s)/hr": _LB / 1e3,
            "lb(s)/min": 0.06 * _LB,
            "stph shortton(s)/h": 2 * _LB,
        },
    ),
    "density": _dimension(
        "kg/m³", tr("density"), {"kg/m3": 1.0, "g/cm3 kg/L t/m3": 1e3, "lb(s)/ft3 pcf": _LB / _FT**3}
    ),
    "viscosity": _dimension(
        "Pa·s",
        tr("dynamic viscosity"),
        {"Pas 帕秒": 1.0, "mPas cP cps centipoise 厘泊 毫帕秒": 1e-3, "poise 泊": 0.1},
    ),
    "number": _dimension("", tr("plain number"), {"%": 0.01}),
}
# Added to a temperature before it is scaled.
TEMPERATURE_OFFSETS = _sizes({"°F F degF Fahrenheit 华氏度": -32.0, "K": -273.15})
# These differ from a listed unit by case alone, and mean a thousand times more or less, or worse.
CASE_TRAPS = {"mPa", "Mm", "ML", "MNm", "MNM", "мН", "МНм"}
