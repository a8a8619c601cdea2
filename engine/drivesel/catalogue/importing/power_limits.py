"""Tells a maker's limit on input power from a misprint, where the torque would need more than that power."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from drivesel.catalogue.audit.findings import Finding
from drivesel.catalogue.audit.single_row import apart
from drivesel.catalogue.rated import by_input_speed
from drivesel.catalogue.records import Rating

# Engineering judgement: under one limit, the torques of a frame's ratios lie within this factor.
_ALIKE = 1.5


def rating_concerned(rating: Rating, finding: Finding) -> Rating:
    """Return a unit as it is rated at the input speed that a finding concerns."""
    at_speed = (rated for rated in by_input_speed(rating) if rated.input_speed == finding.input_speed)
    return next(at_speed, rating)


def explained_by_a_limit(findings: Sequence[Finding], ratings: Sequence[Rating]) -> set[int]:
    """Return the `id` of each finding that a limit explains, such as the largest motor that a frame takes.

    A limit shows as one power on several ratios of a frame whose torques are alike. A misprint stands alone,
    or upsets the row's other figures too.
    """
    candidates = [
        finding
        for finding in findings
        if finding.rule == "output-above-input" and finding.rating.ratio and not finding.rating.motor_kw
    ]
    if not candidates:
        return set()
    fault_counts = Counter((id(finding.rating), finding.input_speed) for finding in findings)
    alike: dict[tuple[object, ...], list[Rating]] = defaultdict(list)
    for rating in ratings:
        for rated in by_input_speed(rating):
            alike[_frame_and_power(rated)].append(rated)
    explained = set()
    for finding in candidates:
        rated = rating_concerned(finding.rating, finding)
        is_only_fault = fault_counts[id(finding.rating), finding.input_speed] == 1
        if is_only_fault and any(_shares_limit(rated, other) for other in alike[_frame_and_power(rated)]):
            explained.add(id(finding))
    return explained


def _frame_and_power(rated: Rating) -> tuple[object, ...]:
    return rated.series, rated.model, rated.variant, rated.input_speed, rated.input_power


def _shares_limit(rated: Rating, other: Rating) -> bool:
    """Return whether another rating of the same frame and power has another ratio and a like torque."""
    if other.ratio == rated.ratio or not (rated.input_power and rated.torque_at_min and other.torque_at_min):
        return False
    return apart(rated.torque_at_min, other.torque_at_min) <= _ALIKE
