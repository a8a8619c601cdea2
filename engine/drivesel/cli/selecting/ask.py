"""`drivesel ask` interviews the user, saves the duty and shows the answer."""

import argparse
import sys
from itertools import count
from pathlib import Path

from drivesel.cli.common import print_json, shown
from drivesel.cli.selecting.duty_options import add_house_option, add_units_option
from drivesel.cli.selecting.view import print_selection
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice
from drivesel.core.files import write_whole
from drivesel.core.text import tr
from drivesel.duty.writing import duty_file
from drivesel.selection import select
from drivesel.selection.consultation import Consultation, InterviewQuestion


def configure(parser: argparse.ArgumentParser) -> None:
    summary = "where to save the duty (default: duty.toml, or the next free name)"
    parser.add_argument("file", nargs="?", metavar="FILE", help=summary)
    parser.add_argument("-o", "--output", metavar="FILE", help="the same as FILE")
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    add_house_option(parser)
    add_units_option(parser)


def _tell(text: str, end: str = "\n") -> None:
    """Print on standard error, which leaves standard output to the answer."""
    print(text, end=end, file=sys.stderr, flush=True)


def _prompt(question: InterviewQuestion, lang: str) -> str:
    """Write a question's label, with its choices or its unit, and what Enter alone will do."""
    key = question.field
    # In English, a choice is offered by the id that a duty file has for it.
    by_id = isinstance(key, Choice) and lang == "en"
    options = [value if by_id else name.get(lang) for value, name in key.choices.items()]
    prompt = key.label.get(lang)
    if hint := " / ".join(options) or key.unit:
        prompt += f" ({hint})"
    if question.optional:
        on_enter = tr("skip") if question.default is None else key.show(question.default)
        prompt += tr(" [Enter: {skip}]").format(skip=on_enter).get(lang)
    return f"{prompt}: "


def _interview(consultation: Consultation, lang: str) -> None:
    """Put each question in turn. A refused answer is explained, and the question is put again."""
    while question := consultation.next_question():
        _tell(f"\n{shown(question.why, lang)}")
        for value, typical_of in consultation.suggestions(question):
            _tell(f"  {value.get(lang):<5}  {typical_of.get(lang)}")
        _tell(_prompt(question, lang), end="")
        line = sys.stdin.readline()
        if not line and not question.optional:
            raise InputError(tr("is needed, and the input ended."), question.field.key)
        try:
            consultation.answer(question, line)
        except InputError as error:
            if not line:
                raise
            _tell(error.describe(lang))


def _free_name() -> Path:
    """Return the first of duty.toml, duty-2.toml and so on that does not exist."""
    names = (Path("duty.toml" if n == 1 else f"duty-{n}.toml") for n in count(1))
    return next(name for name in names if not name.exists())


def run(args: argparse.Namespace) -> int:
    path = Path(args.output or args.file or _free_name())
    if path.exists() and not args.force:
        raise InputError(tr("exists; add --force to replace it."), file=str(path))
    if not path.parent.is_dir():
        raise InputError(tr("its folder does not exist."), file=str(path))
    consultation = Consultation(args.db, args.house)
    _interview(consultation, args.lang)
    duty = consultation.duty()
    write_whole(path, duty_file(duty, args.lang, as_json=path.suffix.lower() == ".json"))
    done = tr("\nNo other question would change the choice. Saved {file}\n")
    _tell(done.format(file=str(path)).get(args.lang))
    selection = select(duty, args.db, house=args.house)
    if args.json:
        print_json(selection.to_json(args.lang))
    else:
        print_selection(selection, args.lang)
    return 0 if selection.candidates else 1
