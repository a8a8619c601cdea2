"""Edits the house rules in the database. Each change is first shown with its effects, and then saved."""

from collections.abc import Callable, Mapping

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.house_rules import edits, rule_form
from drivesel.house_rules.proposal import NOTE, RuleProposal, history
from drivesel.inference import stored_rules
from drivesel.inference.audit import drive_attributes, testable_facts
from drivesel.inference.listing import ACTIONS, ADVICE, FACTOR, factor_table, find_rule, rule_for_a_page
from drivesel.inference.rule import parse_rule
from drivesel.inference.rulebook import Rulebook, load_rulebook
from drivesel.storage import Database, open_database
from drivesel.web.admission import Editor, Selector
from drivesel.web.forms import Control, Form, FormSection, control, whole_number
from drivesel.web.visit import Visit

router = APIRouter(prefix="/knowledge/house")

_SPARE_ROWS = 2
_SAVING = FormSection(None, [control(NOTE, wide=True), Control("base", "", "hidden")])
_TREATMENTS = {key: ACTIONS[key] for key in ("exclude", "poor_fit", "prefer", "narrow_range")}
_NONE: dict[str, Text | str] = {"": "–"}
_ORIGINS = {
    "duty": tr("Duty"),
    "computed": tr("Worked out from the duty"),
    "derived": tr("Derived by rules"),
    "outcome": tr("The chosen drive, for advice only"),
}


def _change(
    visit: Visit, form: Form, edit: Callable[[Database], edits.Edit], kind: str, **context: object
) -> Response:
    """Show what an edit would change, and save it once it is confirmed exactly as it was shown.

    `edit` makes the edit. It is called here, so that any fault in what was typed is shown on the form.
    `kind` picks the form in house_change.html. A "plain" edit has nothing to fill in, and is tried at once.

    The form carries `base`, the revision that is being changed. Its button that confirms posts `save`, which
    is the digest of the proposal that was shown.
    """
    db = open_database(visit.db)
    proposal = None
    form.values.setdefault("base", str(stored_rules.in_force(db).number))
    if visit.is_post or kind == "plain":
        with form.attempt():
            proposal = RuleProposal(db, edit(db), whole_number(form.values, "base"))
            if form.values.get("save") == proposal.digest:
                proposal.save(form.values.get("note"), visit.author)
                return visit.redirect(router.prefix, done="saved")
        if form.status == 409:
            # What was typed is kept, and is next tried on the rules as they now are.
            form.values["base"] = str(stored_rules.in_force(db).number)
    return visit.page("house_change.html", form.status, form=form, proposal=proposal, kind=kind, **context)


@router.get("")
def house_rules(visit: Selector) -> Response:
    db = open_database(visit.db)
    book = load_rulebook(None, db)
    stored = edits.read(stored_rules.in_force(db).document)
    attributes = drive_attributes(book)
    # A rule that is switched off is not in the book, and is listed as None.
    rules = {
        name: rule_for_a_page(book, book.rules[name], attributes, visit.lang) if name in book.rules else None
        for name in stored["rule"]
    }
    folder = [name for name in book.house_files if not name.startswith(f"{stored_rules.STORED}#")]
    return visit.page("house.html", stored=stored, rules=rules, revisions=history(db), folder=folder)


def _rule_sections(book: Rulebook) -> list[FormSection]:
    """Lay out a rule's form: its name, usual actions, rarer actions, test cases, conditions and note."""
    devices: dict[str, Text | str] = {name: device.name for name, device in book.devices.items()}
    settings: dict[str, Text | str] = {name: kind.label for name, kind in book.facts.items() if kind.unit}
    one_a_line = tr("One a line, as “Hours a day = 24”.")
    by_semicolons = tr("Separate several with semicolons.")
    naming = [
        Control("id", tr("Short name"), required=True, hint=tr("A built-in rule's name replaces that rule.")),
        Control("source", tr("Source"), placeholder=tr("house rule")),
        Control("reason", tr("Reason, as answers will print it"), "area", bilingual=True),
    ]
    actions = [
        Control("multiply", ACTIONS["multiply"]),
        Control(
            "factor",
            tr("Service factor of at least (a number or a table)"),
            options=dict.fromkeys(book.factors, ""),
        ),
        Control("advise", ACTIONS["advise"], "select", _NONE | ADVICE),
        Control("device", ACTIONS["device"], "select", _NONE | devices),
        Control("treatment", tr("The drives below"), "select", _NONE | _TREATMENTS),
    ]
    rarer = [
        Control("exclude_units", ACTIONS["exclude_units"], placeholder="P8*", hint=by_semicolons),
        Control("below_speed", ACTIONS["below_speed"], unit="r/min"),
        Control("setting", tr("The device's setting"), "select", _NONE | settings),
        Control("ask", ACTIONS["ask"], placeholder="inertia", hint=by_semicolons),
        Control("derive", ACTIONS["derive"], "area", placeholder="load_class = heavy"),
        Control("for_seller", tr("Leave this advice out of the customer's documents"), "check", wide=True),
    ]
    cases = [
        Control("fires", tr("A duty on which it must fire"), "area", hint=one_a_line),
        Control("quiet", tr("A duty on which it must not"), "area"),
    ]
    rows = [
        Control(f"{table}.{n}", "") for table in ("when", "drives") for n in range(1, rule_form.MAX_ROWS + 1)
    ]
    more = FormSection(tr("More actions"), rarer, folded=True)
    return [
        FormSection(None, naming),
        FormSection(None, actions),
        more,
        FormSection(None, cases),
        FormSection(None, rows),
        _SAVING,
    ]


def _row_count(values: Mapping[str, str], table: str) -> int:
    """Return how many rows to show of the conditions `when` or `drives`: those in use, and spares."""
    rows = range(1, rule_form.MAX_ROWS + 1)
    used = [n for n in rows if values.get(f"{table}.{n}.name") or values.get(f"{table}.{n}.value")]
    return min(max(used, default=0) + _SPARE_ROWS, rule_form.MAX_ROWS)


def _typed_rule(visit: Visit, book: Rulebook, name: str) -> dict[str, str]:
    """Return a rule as the form's values. A rule that is switched off opens as it was."""
    document = stored_rules.in_force(open_database(visit.db)).document
    stored = edits.read(document)["rule"].get(name, {})
    if "then" in stored:
        rule = parse_rule(stored, stored_rules.STORED, is_house=True)
    elif stored:
        # The entry only switches off a rule from outside the database, which `book` therefore lacks.
        rule = find_rule(load_rulebook(), name)
    else:
        rule = find_rule(book, name)
    return rule_form.typed_rule(rule)


@router.api_route("/rule", methods=["GET", "POST"])
def edit_rule(visit: Editor) -> Response:
    """Edit the rule that the query's `id` names, or else add one.

    Its conditions are in two tables: `when` tests the facts, and `drives` picks the drives that it acts on.
    """
    book = load_rulebook(None, open_database(visit.db))
    name = visit.query.get("id")
    values = visit.posted
    if name and not visit.is_post:
        values = _typed_rule(visit, book, name)
    form = Form(_rule_sections(book), values)

    facts = testable_facts(book)
    attributes = drive_attributes(book)
    suggestions = {}
    for fact, kind in (facts | attributes).items():
        if kind.values:
            suggestions[fact] = {rule_form.shown(value): book.show(fact, value) for value in kind.values}
    suggestions["series"] = {key: series.name for key, series in visit.catalogue.series().items()}
    facts_by_origin = {}
    for origin, title in _ORIGINS.items():
        facts_by_origin[title] = {fact: kind for fact, kind in facts.items() if kind.origin == origin}
    return _change(
        visit,
        form,
        lambda _: edits.put({"rule": [rule_form.read_rule(book, values)]}),
        "rule",
        title=tr("Change a rule") if name else tr("Add a house rule"),
        tests=rule_form.TESTS,
        choices={"when": facts_by_origin, "drives": {"": attributes}},
        suggestions=suggestions,
        rows={table: _row_count(values, table) for table in ("when", "drives")},
    )


@router.api_route("/factors", methods=["GET", "POST"])
def edit_factors(visit: Editor) -> Response:
    table = factor_table(load_rulebook(None, open_database(visit.db)), visit.query.get("name", ""))
    cells = [[f"cell-{r}-{c}" for c in range(len(table.columns))] for r in range(len(table.rows))]
    present = {name: f"{table.values[r][c]:g}" for r, row in enumerate(cells) for c, name in enumerate(row)}
    boxes = [Control(name, "") for name in present]
    form = Form([FormSection(None, boxes), _SAVING], visit.posted or present)

    def edit(db: Database) -> edits.Edit:
        values = [[FACTOR.read(form.values.get(name, ""), name) for name in row] for row in cells]
        if values == table.values:
            raise InputError(tr("No factor was changed."))
        return edits.put({"factors": {table.name: {"values": values}}})

    title = tr("Change the factor table {name}").format(name=table.title)
    return _change(visit, form, edit, "factors", title=title, table=table, cells=cells)


@router.api_route("/text", methods=["GET", "POST"])
def edit_as_text(visit: Editor) -> Response:
    values = visit.posted or {"text": stored_rules.in_force(open_database(visit.db)).document}
    form = Form([_SAVING], values)
    title = tr("Edit the house rules as text")
    return _change(visit, form, lambda _: edits.replace_all(values.get("text", "")), "text", title=title)


@router.api_route("/off", methods=["GET", "POST"])
def switch_off(visit: Editor) -> Response:
    form = Form([_SAVING], visit.posted)
    edit = edits.switch_off(visit.query.get("id", ""))
    return _change(visit, form, lambda _: edit, "plain", title=tr("Switch a rule off"))


@router.api_route("/remove", methods=["GET", "POST"])
def remove(visit: Editor) -> Response:
    form = Form([_SAVING], visit.posted)
    edit = edits.remove(visit.query.get("name", ""))
    return _change(visit, form, lambda _: edit, "plain", title=tr("Remove from the house rules"))


@router.api_route("/revert", methods=["GET", "POST"])
def revert(visit: Editor) -> Response:
    form = Form([_SAVING], visit.posted)
    number = whole_number(visit.query, "to")
    title = tr("Revert to revision {n}").format(n=number)
    return _change(visit, form, lambda db: edits.revert(db, number), "plain", title=title)
