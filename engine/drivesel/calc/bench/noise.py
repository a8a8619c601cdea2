"""Works out the mean sound pressure from a bench log's microphone readings (JB/T 7346 clause 4.4)."""

from collections.abc import Sequence
from typing import NamedTuple

from drivesel.calc.bench.stages import BenchStage
from drivesel.checks import acceptance
from drivesel.core.errors import InputError
from drivesel.core.text import Text


class Microphone(NamedTuple):
    """Holds the levels at one position, in dB(A). Without a background level nothing is taken off."""

    level: float
    background: float | None
    correction: float


class Noise(NamedTuple):
    """Holds a stage's noise. If the readings are void, `void` says why and `mean_pressure` is None."""

    microphones: Sequence[Microphone]
    mean_pressure: float | None
    void: Text | None = None


def measure_noise(stage: BenchStage) -> Noise | None:
    """Take each sound reading of a stage as one microphone position. Return None if it has none."""
    backgrounds = {reading.background for reading in stage.readings if reading.background is not None}
    # A background that is written once holds for every position.
    shared_background = backgrounds.pop() if len(backgrounds) == 1 else None
    microphones = []
    for reading in stage.readings:
        level = reading.sound_pressure
        if level is None:
            continue
        background = shared_background if reading.background is None else reading.background
        try:
            correction = 0.0 if background is None else acceptance.background_correction(level, background)
        except InputError as error:
            problem = reading.problem(error.problems[0].message)
            return Noise(microphones=[], mean_pressure=None, void=Text.each(problem.describe))
        microphones.append(Microphone(level, background, correction))
    if not microphones:
        return None
    corrected = [microphone.level - microphone.correction for microphone in microphones]
    return Noise(microphones, acceptance.mean_sound_pressure(corrected))
