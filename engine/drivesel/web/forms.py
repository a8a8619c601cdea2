"""Holds forms that keep what was typed, and show each problem at its field.

A page that is only a form is written like this. One function answers both GET and POST:

    form = Form(sections, visit.posted)
    if visit.is_post:
        with form.attempt():
            save(form.read())
            return visit.redirect(...)
    return form.page(visit, title, SAVE)

Where a form has several buttons, the one that was pressed posts its name as `action`. A "service" is a
function of a lower layer that does the work, as `save` does here.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from starlette.responses import Response

from drivesel.core import fields
from drivesel.core.errors import DriveselError, InputError, Problem, quoted
from drivesel.core.labelling import with_labels
from drivesel.core.text import Text, figure, tr
from drivesel.web.failures import status_of
from drivesel.web.visit import Visit

# A form's values as the services take them. Each is text, a tick or text in two languages, as its box is.
FormKeys = dict[str, Any]

_ASSUMED_DIGITS = 6


@dataclass(frozen=True)
class Control:
    """A control is what a form shows for one value. `control` makes one from a declared field.

    `kind` is text, area, select, radio, check, file, password, date or hidden.
    A `bilingual` field has a second box, `<name>.zh`, for its Chinese where that differs.
    `options` are a select's choices, or a text's suggestions.
    """

    name: str
    label: Text | str
    kind: str = "text"
    options: Mapping[str, Text | str] = field(default_factory=dict)
    unit: str = ""
    hint: Text | None = None
    placeholder: Text | str = ""
    bilingual: bool = False
    required: bool = False
    hidden: bool = False
    wide: bool = False
    autocomplete: str = "off"


def control(declared: fields.Field, *, placeholder: Text | str | None = None, wide: bool = False) -> Control:
    """Make the box for a declared field, or a select if the field has choices.

    Unless `placeholder` is given, an empty box shows the value that will be assumed.
    """
    assumed = _assumed_value(declared)
    box = Control(
        declared.key,
        declared.label,
        unit=declared.unit,
        hint=declared.note,
        placeholder=assumed if placeholder is None else placeholder,
        required=declared.required,
        wide=wide,
    )
    if not declared.choices:
        return box
    blank = placeholder or assumed or "–"
    options = {typed_form(value): name for value, name in declared.choices.items()}
    return replace(box, kind="select", options={"": blank, **options})


def _assumed_value(declared: fields.Field) -> Text | str:
    """Word a field's default, as in "8 (assumed)". The words are empty if it has none."""
    if declared.default is None:
        return ""
    default = declared.read(declared.default)
    is_figure = isinstance(declared, fields.Number) and not declared.choices
    in_words = figure(default, _ASSUMED_DIGITS) if is_figure else declared.show(default)
    return tr("{value} (assumed)").format(value=in_words)


def typed_form(value: object) -> str:
    """Write a value as someone would type it.

    >>> typed_form([[100.0, 50.0], [500.0, 20.5]]), typed_form(False)
    ('100:50; 500:20.5', 'no')
    """
    if isinstance(value, list | tuple):
        separator = "; " if isinstance(value[0], list | tuple) else ":"
        return separator.join(map(typed_form, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


class FormSection(NamedTuple):
    """A section is a group of a form's boxes. A `folded` one is shut until it has a value or an error."""

    title: Text | None
    fields: Sequence[Control]
    folded: bool = False


class Form:
    """Holds a form's boxes, the `values` that were typed in them, and what is wrong with those.

    `errors` holds the problems by field, and `problems` those that belong to no field.
    `status` is the HTTP status with which to show the form.
    """

    def __init__(self, sections: Iterable[FormSection], values: Mapping[str, str]) -> None:
        self.sections = list(sections)
        self.fields = {box.name: box for section in self.sections for box in section.fields}
        self.values = dict(values)
        self.errors: dict[str, list[Problem]] = {}
        self.problems: list[Problem] = []
        self.status = 200

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Run a block, and show whatever stops it on the form, which still holds what was typed.

        The error goes no further, so the code after the block runs. A block that succeeds usually returns.
        """
        try:
            yield
        except DriveselError as error:
            self.status = status_of(error)
            self.report(error.problems)

    def report(self, problems: Iterable[Problem]) -> None:
        """Put each problem at its field, once, with labels in place of the keys that it names."""
        labels = {name: box.label for name, box in self.fields.items()}
        for raised in problems:
            problem = replace(raised, message=with_labels(raised.message, labels))
            if name := self._field_of(problem):
                at_field = self.errors.setdefault(name, [])
                if all(earlier.message != problem.message for earlier in at_field):
                    at_field.append(problem)
            else:
                self.problems.append(problem)

    def _field_of(self, problem: Problem) -> str | None:
        """Return the name of the box at which to show a problem, if the form has one.

        Failing a box of the very name, `lines[2].quantity` goes to `quantity`, `customer.name` to
        `customer`, and `options[1]` to `options`.
        """
        place = problem.field or ""
        # A cell of an uploaded file is no field, though its column may be named like one.
        if problem.row and place not in ("series", "family"):
            return None
        head, _, rest = place.partition(".")
        key_of_line = rest.partition(".")[0] if head.startswith("lines[") else ""
        head_without_index = head.partition("[")[0]
        for name in (place, key_of_line, head, head_without_index):
            if name in self.fields and self.fields[name].kind != "hidden":
                return name
        return None

    def read(self) -> FormKeys:
        """Return every field as the services take it. A blank clears a value."""
        keys: FormKeys = {}
        for name, box in self.fields.items():
            typed = self.values.get(name, "")
            chinese = self.values.get(f"{name}.zh", "")
            if box.kind == "check":
                keys[name] = bool(typed)
            elif box.kind not in ("file", "hidden"):
                keys[name] = {"en": typed, "zh": chinese} if box.bilingual and chinese.strip() else typed
        return keys

    def is_open(self, section: FormSection) -> bool:
        """Tell whether a folded section holds a value or an error, and so must be shown open."""
        visible = [box.name for box in section.fields if not box.hidden]
        return any(self.values.get(name) or name in self.errors for name in visible)

    def page(self, visit: Visit, title: Text, button: Text, **context: object) -> Response:
        """Render a page that is only this form. form.html lists the `context` that it can use."""
        return visit.page("form.html", self.status, form=self, title=title, button=button, **context)


SAVE = tr("Save")
VERSION = Control("version", "", "hidden")


def as_typed(record: Mapping[str, object]) -> dict[str, str]:
    """Return a stored record as a form's values, which is the reverse of `Form.read`.

    >>> as_typed({"name": {"en": "Mill", "zh": "磨坊"}, "options": ["A", "B"], "note": None})
    {'name': 'Mill', 'name.zh': '磨坊', 'options': 'A; B'}
    """
    values: dict[str, str] = {}
    for key, value in record.items():
        if isinstance(value, Mapping) and set(value) == {"en", "zh"}:
            values |= {key: value["en"], f"{key}.zh": value["zh"]}
        elif isinstance(value, bool):
            values[key] = "yes" if value else ""
        elif value is not None:
            values[key] = "; ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    return values


def split_list(typed: str) -> list[str]:
    """Split what was typed at its semicolons, English or Chinese."""
    return [part.strip() for part in typed.replace("；", ";").split(";") if part.strip()]


def chosen(values: Mapping[str, str], choice: Control) -> str | None:
    """Return a select's value, or None if it was left alone."""
    typed = values.get(choice.name, "")
    if typed and typed not in choice.options:
        message = tr("{typed} is not one of the choices.")
        raise InputError(message.format(typed=quoted(typed)), choice.name)
    return typed or None


def is_whole_number(typed: str) -> bool:
    """Tell whether this is a number of at most nine digits, which any database can hold."""
    return typed.isascii() and typed.isdecimal() and len(typed) < 10


def whole_number(values: Mapping[str, str], name: str) -> int:
    """Read a whole number from a form or an address, such as a version. Refuse one that is missing or bad."""
    typed = values.get(name, "")
    if not is_whole_number(typed):
        raise InputError(tr("must be a whole number."), name)
    return int(typed)
