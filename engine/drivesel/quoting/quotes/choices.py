"""Works out the ordering choices that a line asks of the buyer, such as the motor's voltage."""

from collections.abc import Iterable, Mapping

from drivesel.knowledge.ordering import OrderingQuestion, ordering_questions
from drivesel.quoting.quotes.model import Line, OrderingChoice


def ordering_choices(line: Line, common: Mapping[str, str]) -> tuple[OrderingChoice, ...]:
    """Return the line's questions with their answers: its own, or else those `common` to the quotation."""
    if line.drive is None:
        return ()
    choices = []
    for question in ordering_questions().values():
        applies = _applies(question, line)
        answer = line.request.choices.get(question.id, "")
        if applies and not answer:
            answer = common.get(question.id, "")
        if answer or (applies and question.asked):
            shown = question.shown if applies else ""
            choices.append(OrderingChoice(question.id, question.label, question.options, answer, shown))
    return tuple(choices)


def questions_of(lines: Iterable[Line]) -> list[OrderingQuestion]:
    """List the questions that bear on at least one of the lines."""
    lines = list(lines)
    questions = ordering_questions().values()
    return [question for question in questions if any(_applies(question, line) for line in lines)]


def _applies(question: OrderingQuestion, line: Line) -> bool:
    """Tell whether the question bears on the line's drive. One that names no series or family is for all."""
    drive = line.drive
    if drive is None:
        return False
    if question.only == "with-motor" and not line.supplies_motor:
        return False
    if question.only == "without-duty" and (line.request.duty is not None or "mounting" in drive.data):
        return False
    if not question.series and not question.families:
        return True
    return any(
        stage.rating.get("series") in question.series or stage.rating.get("family") in question.families
        for stage in drive.stages
    )
