"""Declares the sheet for a variator's acceptance test by JB/T 7346. `calc.bench` does its work."""

from drivesel.calc.bench.report import write_report
from drivesel.calc.inputs import TableFile
from drivesel.calc.sheet import Sheet
from drivesel.core.fields import Choice, Number, Words
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.acceptance import acceptance

_SHORT_LOG = """\
setting,load (%),input speed,output speed,input torque,output torque,oil temperature,ambient temperature
low,0,1496,204,0.9,0,38,21
low,100,1467,186,4.5,22.5,55,21
middle,0,1495,600,1.0,0,41,21
middle,100,1440,546,7.7,14.6,59,22
high,0,1494,1030,1.2,0,45,22
high,100,1421,947,9.6,11.0,63,22
"""


def _agreed_limit(key: str, label: Text, unit: str, minimum: float, maximum: float) -> Number:
    note = tr("Optional. It may tighten the series' own limit, never loosen it.")
    return Number(key, label, "number", minimum=minimum, maximum=maximum, unit=unit, optional=True, note=note)


ACCEPTANCE = Sheet(
    "acceptance-test",
    title=tr("Acceptance test report (JB/T 7346)"),
    summary=tr("Efficiency, slip, temperature rise, speed range and noise from a bench log"),
    source="handbook section 9.3.2",
    inputs=(
        Choice(
            "series",
            tr("Series, for its limits"),
            {key: unit.name for key, unit in acceptance().units.items()},
            example="jb6950-torque",
        ),
        Words("model", tr("Model and serial number"), optional=True, example="Made-up sample data"),
        Words("bench", tr("Test bench and instruments"), optional=True),
        Words("oil", tr_in("acceptance", "Oil"), optional=True),
        Words("tested", tr("Tested by, and when"), optional=True),
        TableFile(
            "log",
            tr("Bench log"),
            example=_SHORT_LOG,
            note=tr(
                'Name a file, as in "log.xlsx". Further columns: time, sound pressure, background, vibration.'
            ),
        ),
        Number(
            "torque_at_min",
            tr("Rated torque at the lowest speed"),
            "torque",
            minimum=0.01,
            maximum=1e7,
            optional=True,
            example=22.5,
        ),
        Number(
            "torque_at_max",
            tr("Rated torque at the highest speed"),
            "torque",
            minimum=0.01,
            maximum=1e7,
            optional=True,
            example=11,
        ),
        Number(
            "coupling_efficiency",
            tr("Efficiency of both couplings"),
            "number",
            minimum=0.8,
            maximum=1,
            symbol="η_L",
            default=1,
        ),
        Number(
            "centre_height",
            tr("Output shaft height"),
            "length",
            minimum=10,
            maximum=1000,
            optional=True,
            note=tr("It sets the radius of the hemisphere of microphones."),
        ),
        Number(
            "measuring_area",
            tr("Noise measuring surface"),
            "area",
            minimum=0.1,
            maximum=1000,
            symbol="S",
            optional=True,
            note=tr("For a box-shaped surface, round a unit longer than 1 m."),
        ),
        Number(
            "faults",
            tr("Faults seen at inspection"),
            "number",
            minimum=0,
            maximum=1000,
            whole=True,
            optional=True,
            example=0,
        ),
        Number(
            "cleanliness",
            tr("Dirt measured in the oil"),
            "number",
            minimum=0,
            maximum=1e5,
            unit="mg/L",
            optional=True,
        ),
        Number(
            "runout", tr("Measured run-out of the shaft ends"), "length", minimum=0, maximum=10, optional=True
        ),
        _agreed_limit("min_efficiency", tr("Agreed least efficiency"), unit="%", minimum=5, maximum=100),
        _agreed_limit("max_slip", tr("Agreed greatest slip"), unit="%", minimum=0.5, maximum=60),
        _agreed_limit(
            "min_range_ratio", tr("Agreed least speed range ratio"), unit="", minimum=1, maximum=1000
        ),
        _agreed_limit(
            "max_idle_rise", tr("Agreed greatest rise at no load"), unit="K", minimum=1, maximum=120
        ),
        _agreed_limit(
            "max_load_rise", tr("Agreed greatest rise under load"), unit="K", minimum=1, maximum=120
        ),
        _agreed_limit(
            "max_sound_power", tr("Agreed greatest sound power level"), unit="dB(A)", minimum=20, maximum=140
        ),
        _agreed_limit(
            "max_vibration", tr("Agreed greatest vibration velocity"), unit="mm/s", minimum=0.1, maximum=100
        ),
    ),
    work=write_report,
)
