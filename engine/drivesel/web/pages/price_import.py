"""Imports a price list: upload it, map its columns, see how it was understood, confirm.

Only the file is kept between requests. Every choice travels in the review page's form, and each press of a
button reads the file again with those choices.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.accounts import pending
from drivesel.accounts.users import digest
from drivesel.core.errors import ConflictError, Problem
from drivesel.core.text import tr
from drivesel.quoting.pricing.price_basis import USUAL_BASIS
from drivesel.quoting.pricing.price_breaks import break_column
from drivesel.quoting.pricing.price_columns import COLUMNS
from drivesel.quoting.pricing.price_files import FileOptions
from drivesel.quoting.pricing.price_lists import IMPORT_OPTIONS, PriceImport, import_file
from drivesel.quoting.pricing.price_readings import PriceFile, read_price_file
from drivesel.tabular import MAX_FILE_BYTES, Column, TableLayout, Tables, answers_used, questions_of
from drivesel.tabular.choices import Choices
from drivesel.tabular.header_report import HeaderReport, header_report
from drivesel.tabular.values.questions import questions_among
from drivesel.web import background, file_options
from drivesel.web.admission import Editor, needs
from drivesel.web.forms import Control, Form, FormSection
from drivesel.web.mapping import chosen_mapping, mapping_screen
from drivesel.web.questions import chosen_answers, drop_questions
from drivesel.web.quotation_fields import QuotingForm, box_for
from drivesel.web.sheet_grid import grid_screen, read_as_marked
from drivesel.web.visit import Visit

router = APIRouter(prefix="/prices/import")

_OPTIONS = [
    FormSection(
        None,
        [
            replace(box_for(IMPORT_OPTIONS["name"], placeholder=tr("the file's")), required=False),
            replace(box_for(IMPORT_OPTIONS["currency"]), hint=tr("Only if the file does not say")),
            replace(box_for(IMPORT_OPTIONS["tax_rate"]), hint=tr("Only for prices with tax")),
            Control("sample", tr("Sample prices: stamp quotations that use them"), "check", wide=True),
        ],
    ),
    FormSection(
        tr("If the file does not say its scale, pieces or tax"),
        [
            Control("answer.scale", tr("Multiply its amounts by"), placeholder="1"),
            Control("answer.per", tr("Pieces that a price is for"), placeholder="1"),
            Control(
                "answer.tax",
                tr("Its prices are"),
                "select",
                {"": "–", "excluded": tr("without tax"), "included": tr("with tax")},
            ),
        ],
        folded=True,
    ),
    file_options.misread_section(file_options.FRESH),
]
_NOT_AS_SEEN = tr("The file is now read differently, so nothing was saved. Look at it again below.")


@router.api_route("", methods=["GET", "POST"])
def upload(visit: Annotated[Visit, needs("editor", upload=MAX_FILE_BYTES)]) -> Response:
    form = Form([FormSection(None, [file_options.TABLE_FILE])], {})
    if visit.is_post:
        with form.attempt():
            name, content = visit.file()
            file_id = pending.keep(visit.author, "prices", name, content, visit.db)
            return visit.redirect(f"/prices/import/{file_id}")
    return form.page(
        visit,
        tr("Import a price list"),
        tr("Read the file"),
        intro=tr(
            "Upload the list as it is. You then see how it was understood. "
            "Nothing is saved until you confirm."
        ),
        template="/prices/export.xlsx",
        back="/prices",
    )


@router.api_route("/{file_id}", methods=["GET", "POST"])
def review(visit: Editor, file_id: str) -> Response:
    name, content = pending.fetch(visit.author, "prices", file_id, visit.db)
    return background.for_file(content, _review, visit, file_id, name, content)


@dataclass
class _Review:
    """Holds what the page shows of a file. It is filled in step by step, as far as the file can be read.

    `fingerprint` is a digest of how the file was read, which the button that confirms sends back.
    """

    tables: Tables = field(default_factory=Tables)
    imported: PriceImport | None = None
    fingerprint: str = ""


def _review(visit: Visit, file_id: str, name: str, content: bytes) -> Response:
    """Show the list as the form says to read it. Once it has been saved, the same page says so."""
    form = QuotingForm(_OPTIONS, visit.posted)
    review = _Review()
    with form.attempt():
        _import(visit, form, review, name, content)
    if review.imported and review.imported.saved:
        pending.discard(file_id, visit.db)
    tables = review.tables
    # The doubts are among the questions, and need no boxes of their own.
    headers = replace(header_report(tables), doubts=[])
    columns = _columns(headers)
    faults = [problem for table in tables for problem in table.all_problems()]
    questions = questions_among([*form.problems, *questions_of(tables)])
    drop_questions(form)
    _ask_at_their_fields(form)
    return visit.page(
        "price_import.html",
        form.status if visit.is_post else 200,
        name=name,
        form=form,
        grid=grid_screen(tables.views, tables.layout, columns, form.values, faults),
        screen=mapping_screen(headers, columns, form.values),
        questions=questions,
        imported=review.imported,
        reviewed=review.fingerprint,
    )


def _import(visit: Visit, form: Form, review: _Review, name: str, content: bytes) -> None:
    """Read the list into `review`. Save it only if it is confirmed, and is read just as it was shown."""
    answers = chosen_answers(form.values)
    form.values |= {f"answer.{question}": key for question, key in answers.items()}
    typed = form.read()
    reading = FileOptions(
        sheet=file_options.chosen_sheet(form.values),
        encoding=file_options.chosen_encoding(form.values),
        decimal=file_options.chosen_decimal(form.values),
    )

    def read(layout: TableLayout) -> PriceFile:
        return read_price_file(
            content,
            name,
            Choices(chosen_mapping(form.values), layout, answers),
            name=typed["name"].strip(),
            currency=typed["currency"],
            fresh=typed["fresh"],
            db=visit.db,
            options=reading,
        )

    file = read_as_marked(form, read)
    review.tables = file.tables
    basis = [typed["currency"], typed["tax_rate"], *map(answers.get, USUAL_BASIS)]
    review.fingerprint = _fingerprint(file, reading, basis)
    is_confirmed = form.values.get("action") == "confirm"
    is_as_shown = form.values.get("reviewed") == review.fingerprint
    options = {key: typed[key] for key in ("name", "currency", "tax_rate")}
    review.imported = import_file(
        file,
        options,
        sample=typed["sample"],
        dry_run=not (is_confirmed and is_as_shown),
        author=visit.author,
        db=visit.db,
    )
    if is_confirmed and not is_as_shown:
        raise ConflictError(_NOT_AS_SEEN)


def _fingerprint(file: PriceFile, reading: FileOptions, basis: Sequence[str | None]) -> str:
    """Hash all that decides the prices. `basis` is what the form says of currency, tax, scale and pieces."""
    mapping = sorted(file.choices.mapping.items())
    answers = sorted(answers_used(file.tables).items())
    return digest(repr((reading, mapping, file.tables.layout, answers, basis)))


def _columns(headers: HeaderReport) -> list[Column]:
    """Return the columns to choose among, with the quantity breaks that this file has."""
    return [*COLUMNS, *filter(None, map(break_column, headers.mapping))]


def _ask_at_their_fields(form: Form) -> None:
    """Where every row has the same fault, such as no currency, ask once, at that field's box."""
    for key in ("currency", "tax_rate"):
        faults = {problem.message for problem in form.problems if problem.field == key}
        if len(faults) == 1:
            form.problems = [problem for problem in form.problems if problem.field != key]
            form.report([Problem(faults.pop(), key)])
