"""Lists the rules and factor tables in force, and changes the house rules in the database."""

from typing import Annotated

from fastapi import Query
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel.core.errors import InputError
from drivesel.core.fields import Custom, Fields, Number, optional
from drivesel.core.json_types import Described
from drivesel.core.text import tr
from drivesel.house_rules import edits
from drivesel.house_rules.proposal import NOTE, HouseChangeJson, HouseRevisionJson, RuleProposal, history
from drivesel.inference import stored_rules
from drivesel.inference.listing import FactorTableJson, RuleJson, factor_table, rule_json
from drivesel.inference.rulebook import HOUSE_SECTIONS, load_rulebook
from drivesel.storage import open_database
from drivesel.web.admission import Editor, Selector
from drivesel.web.api.common import Limit, Offset, PageJson, api_router, json_body, page_of, takes
from drivesel.web.failures import Json

router = api_router("Rules")


def _names(value: object) -> list[str]:
    if not (isinstance(value, list) and all(isinstance(name, str) for name in value)):
        raise InputError(tr("must be a list of names."))
    return value


def _section(name: str) -> Custom:
    """Declare a section of a house file, which is passed on unread and checked with the rules."""
    schema = {"type": "array", "items": {"type": "object"}} if name == "rule" else {"type": "object"}
    return Custom(name, tr("As in a house file"), lambda value: value, schema=schema)


_NAMES = {"type": "array", "items": {"type": "string"}}
_CHANGE = Fields(
    optional(
        Number("revert_to", tr("Start from this revision"), "number", minimum=0, whole=True),
        Custom("remove", tr("Names to take out"), _names, schema=_NAMES),
        *map(_section, HOUSE_SECTIONS),
        Custom("switch_off", tr("Rules to switch off"), _names, schema=_NAMES),
        Number("base", tr("The revision last read"), "number", minimum=0, whole=True),
        NOTE,
    )
)
_EXAMPLE = {"factors": {"general": {"values": [[1.1, 1.5], [1.3, 1.75], [1.6, 2.0]]}}, "note": "More margin"}


class HouseRulesJson(TypedDict):
    revision: int
    text: Annotated[str, Described("As a house file, in TOML.")]


@router.get("/rules", response_model=PageJson[RuleJson])
def list_rules(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the selection rules in force, house rules included."""
    book = load_rulebook(None, open_database(visit.db))
    return page_of([rule_json(rule, visit.lang) for rule in book.rules.values()], limit, offset)


@router.get("/factors", response_model=PageJson[FactorTableJson])
def list_factor_tables(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the service-factor tables in force."""
    book = load_rulebook(None, open_database(visit.db))
    return page_of([factor_table(book, name).to_json(visit.lang) for name in book.factors], limit, offset)


@router.get("/house-rules", response_model=HouseRulesJson)
def get_house_rules(
    visit: Selector, revision: Annotated[int | None, Query(description="By default the newest.")] = None
) -> Response:
    """Get the house rules that are kept in the database."""
    db = open_database(visit.db)
    stored = stored_rules.in_force(db) if revision is None else stored_rules.revision(db, revision)
    return Json(HouseRulesJson(revision=stored.number, text=stored.document))


@router.get("/house-rules/history", response_model=PageJson[HouseRevisionJson])
def house_rules_history(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the revisions of the house rules, newest first."""
    return page_of(
        [revision.to_json(visit.lang) for revision in history(open_database(visit.db))], limit, offset
    )


@router.post(
    "/house-rules/changes", response_model=HouseChangeJson, openapi_extra=takes(_CHANGE.schema(_EXAMPLE))
)
def change_house_rules(
    visit: Editor,
    dry_run: Annotated[bool, Query(description="Show what would change; save nothing.")] = False,
) -> Response:
    """Revert, remove, add or override, and switch off, in that order, as one revision."""
    db = open_database(visit.db)
    given = _CHANGE.read(json_body(visit))
    steps = [edits.revert(db, given["revert_to"])] if "revert_to" in given else []
    steps += map(edits.remove, given.get("remove", ()))
    steps.append(edits.put({name: given[name] for name in HOUSE_SECTIONS if name in given}))
    steps += map(edits.switch_off, given.get("switch_off", ()))
    proposal = RuleProposal(db, edits.in_turn(steps), given.get("base"))
    # The effects are worked out against the rules as they are before saving.
    answer = proposal.to_json(visit.lang)
    if not dry_run:
        proposal.save(given.get("note"), visit.author)
    answer["revision"] = proposal.saved_as
    return Json(answer)
