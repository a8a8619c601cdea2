"""Defines the questions that a file raises and that only a person can answer.

A question is a kind of problem, so an open one stops an import as any other problem does. Once it is
answered it becomes a note, which says what the answer was.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from drivesel.core.errors import InputError, Problem, ProblemJson, quoted
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.tabular.model import Table

# The key of the chosen reading, by the id of its question.
Answers = Mapping[str, str]

_ID_LENGTH = 6


@dataclass(frozen=True)
class PossibleReading:
    """A reading is one way to take the words in doubt. `example` is what a real row then says."""

    key: str
    meaning: Text
    example: Text


class QuestionProblemJson(ProblemJson):
    question: JsonObject


@dataclass(frozen=True, kw_only=True)
class Question(Problem):
    """A question asks which of its `readings` some `words` of the file have.

    Every reading is shown on the row numbered `example_row`. `answer` is the key of the chosen one.
    """

    id: str
    words: str
    readings: tuple[PossibleReading, ...]
    example_row: int | None = None
    answer: str | None = None

    @property
    def chosen(self) -> PossibleReading | None:
        return next((reading for reading in self.readings if reading.key == self.answer), None)

    def asked(self, lang: str = "en") -> str:
        """Return the question and its place, without the readings."""
        return super().describe(lang)

    def shown_on_row(self, reading: PossibleReading) -> Text:
        if self.example_row is None:
            return reading.example
        return tr("Row {row}: {example}").format(row=self.example_row, example=reading.example)

    def describe(self, lang: str = "en") -> str:
        """Return the question with its answer or, while it is open, with a flag for each reading."""
        if self.chosen:
            answered = tr("{question} Answered: {meaning} (--answer {id}={key})").format(
                question=self.asked(lang), meaning=self.chosen.meaning, id=self.id, key=self.chosen.key
            )
            return answered.get(lang)
        lines = [self.asked(lang)]
        for reading in self.readings:
            lines.append(f"  --answer {self.id}={reading.key}")
            lines.append(f"      {reading.meaning.get(lang)}")
            lines.append(f"      {self.shown_on_row(reading).get(lang)}")
        return "\n".join(lines)

    def to_json(self, lang: str = "en") -> QuestionProblemJson:
        readings = [
            {"key": reading.key, "meaning": reading.meaning.get(lang), "example": reading.example.get(lang)}
            for reading in self.readings
        ]
        question = {
            "id": self.id,
            "words": self.words,
            "example_row": self.example_row,
            "readings": readings,
            "answer": self.answer,
        }
        return {**super().to_json(lang), "question": question}


def question_id(kind: str, words: str) -> str:
    """Return an id that the same words will have in the next file, whatever their row, case or spacing.

    >>> question_id("price", "Price for 50 units") == question_id("price", "PRICE for  50 units")
    True
    """
    compact = "".join(words.casefold().split())
    return hashlib.sha256(f"{kind}:{compact}".encode(errors="replace")).hexdigest()[:_ID_LENGTH]


def ask(table: Table, question: Question) -> str | None:
    """Ask a question. Return the key of the reading that the user chose, or None while it is open.

    An open question joins the table's problems, and an answered one its notes, each only once.
    """
    keys = [reading.key for reading in question.readings]
    given = table.answers.get(question.id)
    answer = given if given in keys else None
    listed = table.notes if answer else table.problems
    if not any(isinstance(other, Question) and other.id == question.id for other in listed):
        listed.append(replace(question, file=table.file, sheet=question.sheet or table.sheet, answer=answer))
    return answer


def questions_among(problems: Iterable[Problem]) -> list[Question]:
    """Return each question once, although several tables of a file may raise it."""
    by_id: dict[str, Question] = {}
    for problem in problems:
        if isinstance(problem, Question):
            by_id.setdefault(problem.id, problem)
    return list(by_id.values())


def each_question_once(problems: Iterable[Problem]) -> list[Problem]:
    """Return the problems, or the notes, with the questions last and none of them repeated."""
    listed = list(problems)
    return [problem for problem in listed if not isinstance(problem, Question)] + [*questions_among(listed)]


def questions_of(tables: Sequence[Table]) -> list[Question]:
    """Return the open questions of a file, and then the answered ones."""
    open_ones = [problem for table in tables for problem in table.problems]
    answered = [note for table in tables for note in table.notes]
    return questions_among([*open_ones, *answered])


def answers_used(tables: Sequence[Table]) -> dict[str, str]:
    """Return the answers that settled a question, which are those to keep for the next file."""
    return {question.id: question.answer for question in questions_of(tables) if question.answer}


def read_answers(pairs: Iterable[str], field: str = "answer") -> dict[str, str]:
    """Read answers as a flag or a query gives them. A fault in one is reported at `field`.

    >>> read_answers(["7c1e42=ignore"])
    {'7c1e42': 'ignore'}
    """
    answers = {}
    for pair in pairs:
        question, _, key = pair.partition("=")
        if not question.strip() or not key.strip():
            message = tr("{pair} must look like QUESTION=READING.")
            raise InputError(message.format(pair=quoted(pair)), field)
        answers[question.strip()] = key.strip()
    return answers
