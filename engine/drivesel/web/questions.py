"""Reads the answers that a person gives to a file's questions. The buttons are in questions.html."""

from collections.abc import Mapping

from drivesel.tabular import Question, read_answers
from drivesel.web.forms import Form

_EARLIER = "answer."


def chosen_answers(values: Mapping[str, str]) -> dict[str, str]:
    """Return the answers that the posted form carries, by the question's id.

    Each earlier answer is in a field `answer.<id>`. The button just pressed posts `answer`, as `<id>=<key>`.
    """
    answers = {
        name.removeprefix(_EARLIER): key.strip()
        for name, key in values.items()
        if name.startswith(_EARLIER) and key.strip()
    }
    if pressed := values.get("answer"):
        answers |= read_answers([pressed])
    return answers


def drop_questions(form: Form) -> None:
    """Take the questions out of the form's faults, as the page shows them with their own buttons."""
    form.problems = [problem for problem in form.problems if not isinstance(problem, Question)]
