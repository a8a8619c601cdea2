"""Brings the gettext catalogues up to date with the source, and compiles them.

Run it after changing a message, and again after translating. It lists what is still wrong.
"""

import sys
from collections.abc import Iterator
from io import BytesIO
from string import Formatter

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from drivesel.core.text import LANGUAGES, LOCALE

# A message's context, if it has one, and its English.
Key = tuple[str | None, str]

_SOURCES = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
_OPTIONS = {"**.html": {"silent": "false", "newstyle_gettext": "true"}}
# Tells Babel which argument of each function is the message, and which its context ("c").
_KEYWORDS = {"tr": (1,), "tr_in": ((1, "c"), 2)}


def in_source() -> dict[Key, list[str]]:
    """Return every message in the package's code and templates, with the files that use it."""
    files_by_message: dict[Key, list[str]] = {}
    for file, _, english, _, context in extract_from_dir(LOCALE.parent, _SOURCES, _OPTIONS, _KEYWORDS):
        files_by_message.setdefault((context, str(english)), []).append(file.replace("\\", "/"))
    return files_by_message


def read(lang: str) -> Catalog:
    """Read a language's catalogue, or start an empty one if it has none."""
    path = LOCALE / lang / "LC_MESSAGES" / "messages.po"
    if not path.is_file():
        return Catalog(lang, project="drivesel", header_comment="", fuzzy=False)
    return read_po(BytesIO(path.read_bytes()), lang)


def compiled(catalogue: Catalog) -> bytes:
    """Return the content of the catalogue's .mo file."""
    content = BytesIO()
    write_mo(content, catalogue)
    return content.getvalue()


def _placeholders(template: str) -> set[tuple[str, str | None]]:
    """Return the name and format of each placeholder: "{n:.1f} kW" has ("n", ".1f")."""
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def faults(catalogue: Catalog, messages: dict[Key, list[str]]) -> Iterator[str]:
    """Describe each message that is not translated, or whose translation has other placeholders."""
    for (context, english), files in messages.items():
        entry = catalogue.get(english, context)
        if entry is None or not entry.string or entry.fuzzy:
            yield f"{files[0]}: {english!r} is not translated"
        elif _placeholders(english) != _placeholders(str(entry.string)):
            yield f"{files[0]}: {english!r} and {entry.string!r} have different placeholders"


def update(catalogue: Catalog, messages: dict[Key, list[str]]) -> None:
    """Make the catalogue hold just these messages, in their order, and keep the translations that it has."""
    old_entries = {(entry.context, entry.id): entry for entry in catalogue if entry.id}
    for context, english in old_entries:
        catalogue.delete(english, context)
    for (context, english), files in messages.items():
        old_entry = old_entries.get((context, english))
        entry = catalogue.add(
            english,
            old_entry.string if old_entry else "",
            locations=[(file, 1) for file in dict.fromkeys(files)],
            user_comments=old_entry.user_comments if old_entry else (),
            context=context,
        )
        entry.flags = {"fuzzy"} if old_entry and old_entry.fuzzy else set()


def write(catalogue: Catalog) -> None:
    """Write the catalogue's .po file, and the .mo file that is compiled from it."""
    folder = LOCALE / str(catalogue.locale) / "LC_MESSAGES"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "messages.po").open("wb") as file:
        write_po(file, catalogue, width=0, include_lineno=False)
    (folder / "messages.mo").write_bytes(compiled(catalogue))


def main() -> int:
    messages = in_source()
    all_faults = []
    # The first language is English, in which the source is written.
    for lang in LANGUAGES[1:]:
        catalogue = read(lang)
        update(catalogue, messages)
        write(catalogue)
        all_faults += [f"{lang}: {fault}" for fault in faults(catalogue, messages)]
    if all_faults:
        print("\n".join(all_faults))
        return 1
    print(f"{len(messages)} messages, all translated.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
