"""Defines the edits to the stored house rules. Each turns one house file's content into another."""

from collections.abc import Callable, Sequence

from drivesel.core.documents import parse_document
from drivesel.core.errors import InputError, NotFoundError, quoted, suggestion
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr
from drivesel.inference import stored_rules
from drivesel.inference.rulebook import HOUSE_SECTIONS, require_house_sections, rulebook_with
from drivesel.inference.stored_rules import STORED, Stored
from drivesel.storage import Database

# A house file's sections, each a table of entries by name, as in document["factors"]["belt"]. The file has a
# list of rules, but here they are by id too: document["rule"][rule_id].
Document = dict[str, JsonObject]
Edit = Callable[[Document], Document]


def read(text: str) -> Document:
    """Read the text of a house file."""
    return well_formed(parse_document(text, "TOML", STORED))


def well_formed(sections: JsonObject) -> Document:
    """Check a house file's sections, and return each as a table by name, with the rules by their ids."""
    require_house_sections(sections)
    document: Document = {name: sections.get(name, {}) for name in HOUSE_SECTIONS}
    document["rule"] = {}
    for name, content in document.items():
        if not isinstance(content, dict):
            raise InputError(tr("must be a table."), name)
    for rule in sections.get("rule", ()):
        rule_id = rule.get("id")
        if not (isinstance(rule_id, str) and rule_id):
            raise InputError(tr("needs an `id`."), "rule")
        if rule_id in document["rule"]:
            raise InputError(tr("this id is used twice."), rule_id)
        document["rule"][rule_id] = rule
    return document


def written(document: Document) -> str:
    """Return the document as the text of a house file."""
    import tomli_w

    sections = document | {"rule": list(document["rule"].values())}
    try:
        text = tomli_w.dumps({name: content for name, content in sections.items() if content})
        # This refuses a lone surrogate, which JSON can carry but no database can store.
        text.encode()
    except (TypeError, ValueError):
        message = tr("House rules hold only text, numbers and yes or no, and no null.")
        raise InputError(message) from None
    return text


def put(sections: JsonObject) -> Edit:
    """Add what a house file would hold, in place of whatever has the same name."""
    added = well_formed(sections)

    def edit(document: Document) -> Document:
        merged = {name: document[name] | added[name] for name in document}
        for name, table in added["factors"].items():
            if isinstance(table, dict):
                # New values alone keep the rows and columns that are stored.
                merged["factors"][name] = document["factors"].get(name, {}) | table
        return merged

    return edit


def in_turn(steps: Sequence[Edit]) -> Edit:
    """Return one edit that makes these edits in their order."""

    def edit(document: Document) -> Document:
        for step in steps:
            document = step(document)
        return document

    return edit


def replace_all(text: str) -> Edit:
    """Replace all the stored rules with the text of a house file."""
    return lambda _: read(text)


def revert(db: Database, number: int) -> Edit:
    """Go back to the rules of an earlier revision."""
    return replace_all(stored_rules.revision(db, number).document)


def remove(name: str) -> Edit:
    """Take a rule, table, device, fact or trait out, so that any built-in one applies again."""

    def edit(document: Document) -> Document:
        known = [key for content in document.values() for key in content]
        if name not in known:
            message = tr("the house rules in the database have nothing named {name}.{hint}")
            raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, known)))
        section = next(section for section, content in document.items() if name in content)
        remaining = {key: entry for key, entry in document[section].items() if key != name}
        return document | {section: remaining}

    return edit


def switch_off(rule_id: str) -> Edit:
    """Switch a rule off, by storing an entry of its id with `enabled = false`.

    If only the database has the rule, the entry keeps all of it, so that it can be switched on again.
    """

    def edit(document: Document) -> Document:
        is_only_stored = rule_id in document["rule"] and rule_id not in rulebook_with(Stored()).rules
        rule = document["rule"][rule_id] if is_only_stored else {"id": rule_id}
        return put({"rule": [rule | {"enabled": False}]})(document)

    return edit
