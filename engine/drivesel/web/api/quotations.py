"""Writes, issues and lists quotations."""

from decimal import Decimal
from typing import Annotated

from fastapi import Query
from starlette.responses import Response

from drivesel.quoting.quotes import issuing, outcomes, quotations, store
from drivesel.quoting.quotes.json_form import QuotationJson
from drivesel.quoting.quotes.keys import HEADER, LINE, PART
from drivesel.quoting.quotes.model import STATUSES
from drivesel.quoting.quotes.store import QuotationSummaryJson
from drivesel.reports.templating import DOCUMENT_LANGUAGES
from drivesel.web import background
from drivesel.web.admission import Sales, Viewer
from drivesel.web.api.common import (
    BINARY,
    DUTY_EXAMPLE,
    Limit,
    Offset,
    PageJson,
    Version,
    Words,
    api_router,
    changes_to,
    gives_document,
    json_body,
    paged,
    takes,
)
from drivesel.web.downloads import MEDIA_TYPES, download
from drivesel.web.failures import Json

router = api_router("Quotations")

Language = Annotated[
    str | None, Query(pattern=f"^({'|'.join(DOCUMENT_LANGUAGES)})$", description="The document's language.")
]

_WORKBOOK = {"description": "The workbook.", "content": {MEDIA_TYPES["xlsx"]: BINARY}}
_LINE = {"duty": DUTY_EXAMPLE, "quantity": 2, "unit_price": "1850.00"}
_QUOTATION = HEADER.schema(
    {"customer": "Example Mill", "currency": "CNY", "tax_rate": "13%", "lines": [_LINE]}
)
_QUOTATION["properties"]["lines"] = {"type": "array", "items": LINE.schema()}
# The seller's profile may give the currency and the tax rate.
_QUOTATION["required"] = ["customer"]


@router.get("/quotations", response_model=PageJson[QuotationSummaryJson])
def list_quotations(
    visit: Viewer,
    q: Words = "",
    status: Annotated[str | None, Query(description=", ".join(STATUSES))] = None,
    limit: Limit = 50,
    offset: Offset = 0,
) -> Response:
    """List the quotations, newest first."""
    page = store.list_quotations(q, status=status, limit=limit, offset=offset, db=visit.db)
    return paged((summary.to_json(visit.lang) for summary in page.items), page.total, limit, offset)


@router.post("/quotations", response_model=QuotationJson, status_code=201, openapi_extra=takes(_QUOTATION))
def create_quotation(visit: Sales) -> Response:
    """Select, price and number a draft. A line's `duty` holds the duty's keys, never a file name."""
    quotation = quotations.create_quotation(json_body(visit, Decimal), author=visit.author, db=visit.db)
    location = {"Location": f"{router.prefix}/quotations/{quotation.number}"}
    return Json(quotation.to_json(visit.lang), status_code=201, headers=location)


@router.get("/quotations/{number}", response_model=QuotationJson)
def get_quotation(visit: Viewer, number: str) -> Response:
    """Get one quotation. Money is a decimal string, or null while a price is lacking."""
    return Json(store.get_quotation(number, visit.db).to_json(visit.lang))


@router.put("/quotations/{number}", response_model=QuotationJson, openapi_extra=takes(_QUOTATION))
def replace_draft(visit: Sales, number: str, version: Version = None) -> Response:
    """Give a draft a whole new content. What it already quoted keeps its prices."""
    draft = quotations.replace_draft(
        number, json_body(visit, Decimal), version=version, author=visit.author, db=visit.db
    )
    return Json(draft.to_json(visit.lang))


@router.patch(
    "/quotations/{number}",
    response_model=QuotationJson,
    openapi_extra=takes(changes_to(HEADER, {"discount": "4%"})),
)
def change_terms(visit: Sales, number: str, version: Version = None) -> Response:
    """Change a draft's keys other than its lines."""
    draft = quotations.update_header(
        number, json_body(visit, Decimal), version=version, author=visit.author, db=visit.db
    )
    return Json(draft.to_json(visit.lang))


@router.post(
    "/quotations/{number}/lines",
    response_model=QuotationJson,
    status_code=201,
    openapi_extra=takes(LINE.schema(_LINE)),
)
def add_line(visit: Sales, number: str, version: Version = None) -> Response:
    """Add a line to a draft."""
    draft = quotations.add_line(
        number, json_body(visit, Decimal), version=version, author=visit.author, db=visit.db
    )
    return Json(draft.to_json(visit.lang), 201)


@router.patch(
    "/quotations/{number}/lines/{line}",
    response_model=QuotationJson,
    openapi_extra=takes(changes_to(LINE, {"quantity": 3})),
)
def change_line(visit: Sales, number: str, line: int, version: Version = None) -> Response:
    """Change a line's keys, such as `choices` or the whole `duty`.

    A new duty keeps the drive if it still fits, and is otherwise a conflict.
    An empty `designation` selects again.
    """
    draft = quotations.edit_line(
        number, line, json_body(visit, Decimal), version=version, author=visit.author, db=visit.db
    )
    return Json(draft.to_json(visit.lang))


@router.patch(
    "/quotations/{number}/lines/{line}/parts/{part}",
    response_model=QuotationJson,
    openapi_extra=takes(changes_to(PART, {"unit_price": "95.00"})),
)
def change_part(visit: Sales, number: str, line: int, part: str, version: Version = None) -> Response:
    """Change one part's stock item, price or cost. Name the part by its number or its kind."""
    changes = json_body(visit, Decimal)
    draft = quotations.edit_part(
        number, line, part, changes, author=visit.author, version=version, db=visit.db
    )
    return Json(draft.to_json(visit.lang))


@router.post("/quotations/{number}/lines/{line}/pick", response_model=QuotationJson)
def pick_alternative(visit: Sales, number: str, line: int, version: Version = None) -> Response:
    """Put an alternative line in a draft's total, in place of the line that it is an alternative to."""
    draft = quotations.pick_alternative(number, line, author=visit.author, version=version, db=visit.db)
    return Json(draft.to_json(visit.lang))


@router.delete("/quotations/{number}/lines/{line}", response_model=QuotationJson)
def remove_line(visit: Sales, number: str, line: int, version: Version = None) -> Response:
    """Take a line off a draft."""
    quotation = quotations.remove_line(number, line, version=version, author=visit.author, db=visit.db)
    return Json(quotation.to_json(visit.lang))


@router.post("/quotations/{number}/reprice", response_model=QuotationJson)
def reprice_draft(
    visit: Sales,
    number: str,
    line: Annotated[int | None, Query(description="Only this line.")] = None,
    version: Version = None,
) -> Response:
    """Take a draft's `newer_prices`."""
    quotation = quotations.reprice_draft(number, line, version=version, author=visit.author, db=visit.db)
    return Json(quotation.to_json(visit.lang))


@router.post("/quotations/{number}/issue", response_model=QuotationJson)
def issue_quotation(
    visit: Sales,
    number: str,
    version: Version = None,
    language: Language = None,
    keep_prices: Annotated[
        bool, Query(description="Issue at the draft's prices, though it has `newer_prices`.")
    ] = False,
) -> Response:
    """Fix a draft and its PDF for good. Only an admin may issue a discount above the seller's ceiling."""
    issued = background.documents.run(
        issuing.issue_quotation,
        number,
        version=version,
        language=language,
        default_language=visit.lang,
        keep_prices=keep_prices,
        may_pass_ceiling=visit.may("admin"),
        author=visit.author,
        db=visit.db,
    )
    return Json(issued.to_json(visit.lang))


@router.post("/quotations/{number}/revisions", response_model=QuotationJson, status_code=201)
def revise_quotation(visit: Sales, number: str) -> Response:
    """Make a draft revision of an issued quotation."""
    quotation = quotations.revise_quotation(number, author=visit.author, db=visit.db)
    return Json(quotation.to_json(visit.lang), 201)


@router.put(
    "/quotations/{number}/status",
    response_model=QuotationJson,
    openapi_extra=takes(outcomes.STATUS_CHANGE.schema({"status": "accepted"})),
)
def set_status(visit: Sales, number: str, version: Version = None) -> Response:
    """Record what became of an issued quotation, or cancel a draft."""
    change = outcomes.STATUS_CHANGE.read(json_body(visit))
    quotation = outcomes.set_status(
        number,
        change["status"],
        note=change.get("note", ""),
        version=version,
        author=visit.author,
        db=visit.db,
    )
    return Json(quotation.to_json(visit.lang))


@router.get("/quotations/{number}/pdf", responses=gives_document("pdf"))
def quotation_pdf(visit: Viewer, number: str, language: Language = None) -> Response:
    """Get the very PDF that was issued, or a draft's, which is stamped as a draft."""
    number = store.get_quotation(number, visit.db).number
    pdf = background.documents.run(
        issuing.quotation_pdf, number, language=language, default_language=visit.lang, db=visit.db
    )
    return download(pdf, f"{number}.pdf")


@router.get("/quotations/{number}/xlsx", response_class=Response, responses={200: _WORKBOOK})
def quotation_workbook(visit: Viewer, number: str, language: Language = None) -> Response:
    """Get the quotation as an Excel workbook, set up to print on A4."""
    number = store.get_quotation(number, visit.db).number
    workbook = issuing.quotation_xlsx(number, language=language, default_language=visit.lang, db=visit.db)
    return download(workbook, f"{number}.xlsx")
