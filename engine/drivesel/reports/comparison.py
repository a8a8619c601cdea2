"""Sets drives side by side for one duty, in a chart and in a document."""

import datetime
from collections.abc import Mapping, Sequence

from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.reports import phrases
from drivesel.reports.charts import COLOURS, ChartLine
from drivesel.reports.templating import render_html
from drivesel.reports.torque_chart import LOAD_COLOUR, allowed_points, load_points, speed_chart
from drivesel.selection.results import Candidate
from drivesel.selection.train import Fitted


def comparison_chart(
    drives: Sequence[Candidate], lang: str = "en", width: int = 640, height: int = 280
) -> str:
    """Draw an <svg> element, or nothing for a fixed speed or if no drive has a rating to draw.

    Each drive's torque is divided by its own service factor, so that all stand against one load.
    """
    lines = []
    for n, drive in enumerate(drives):
        if points := _load_carried(drive):
            lines.append(ChartLine(drive.designation, points, colour=COLOURS[n % len(COLOURS)]))
    if not lines or drives[0].duty.is_fixed:
        return ""
    duty = drives[0].duty
    load = ChartLine(tr("Required"), load_points(duty.curve), dashed=True, colour=LOAD_COLOUR)
    title = tr("The load that each drive carries, after its service factor")
    return speed_chart(duty, [*lines, load], title=title, lang=lang, width=width, height=height)


def _load_carried(drive: Candidate) -> list[tuple[float, float]]:
    """List speeds, each with the greatest load torque that the drive carries there.

    A drive with no curve has one point, and one with no rating has none.
    """
    load = drive.duty.curve
    if not drive.utilisation:
        return []
    if drive.curve is None:
        return [(drive.speed_max or load.high, load.max_torque / drive.utilisation)]
    return [(speed, _weakest(drive, speed)) for speed, _ in allowed_points(drive)]


def _weakest(drive: Candidate, speed: float) -> float:
    """Return the least of the stages' ratings at the machine's shaft, each divided by its service factor."""
    ratings = ((_rating(stage, speed), stage.factor.value) for stage in drive.train)
    return min(torque / factor for torque, factor in ratings if torque is not None)


def _rating(stage: Fitted, speed: float) -> float | None:
    """Return the torque that a stage allows at the machine's shaft, if it has a rating.

    A stage before the variator gives None, as its ratio to the machine is not fixed.
    """
    return None if any(later.component.adjusts for later in stage.after) else stage.allowed_torque(speed)


def comparison_html(
    duty: Duty, drives: Sequence[Candidate], lang: str = "en", prices: Mapping[str, Text] | None = None
) -> str:
    """Make the comparison's page. `prices` are by designation."""
    from markupsafe import Markup

    return render_html(
        "comparison.html",
        lang,
        duty=duty,
        drives=drives,
        chart=Markup(comparison_chart(drives, lang, width=720, height=230)),
        prices=prices or {},
        today=datetime.date.today().isoformat(),
        say=phrases,
    )


def comparison_pdf(
    duty: Duty, drives: Sequence[Candidate], lang: str = "en", prices: Mapping[str, Text] | None = None
) -> bytes:
    from drivesel.reports.pdf import render_pdf

    return render_pdf(comparison_html(duty, drives, lang, prices))
