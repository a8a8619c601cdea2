"""Finds the parts of an XLSX file, wherever in its archive they lie, and whatever program packed them."""

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.tabular import limits

# The most XML that is held in memory at once: a part that is parsed whole, or one row of a sheet.
_MAX_PART_BYTES = 32 * 2**20
_BLOCK_BYTES = 2**20
# Some programs give every tag a namespace prefix: `<x:worksheet>`, `</x:row>`.
_PREFIXED_ROOT = re.compile(rb"<\w+:(?:worksheet|sst)\b")
_PREFIXED_TAG = re.compile(rb"<(/?)\w+:")
_USUAL_WORKBOOK = "xl/workbook.xml"
# Where Excel keeps the other parts that calamine opens by name, by the kind of link to them.
_USUAL_PARTS = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
_SHEET_KINDS = ("worksheet", "chartsheet", "dialogsheet")
_LINKS_XML = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>'
)
_LINK_XML = (
    '<Relationship Id={id} Target="{target}" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"/>'
)


class Link(NamedTuple):
    """Holds one part's reference to another. `kind` is the last word of its type, such as `worksheet`."""

    id: str
    kind: str
    part: str


def too_large_unpacked() -> InputError:
    return limits.too_large(tr("MB when unpacked"), limits.MAX_UNPACKED_BYTES // 2**20)


class Package:
    """Opens an XLSX file's archive. A part is a file inside it, named by its path, whatever the case."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in self._archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise too_large_unpacked()
        self._members = {
            name.lower().replace("\\", "/").lstrip("/"): name for name in self._archive.namelist()
        }
        documents = (link.part for link in self.links("") if link.kind == "officeDocument")
        self.workbook = next(documents, _USUAL_WORKBOOK)
        self.workbook_links = self.links(self.workbook)

    def links(self, part: str) -> list[Link]:
        """Return the links from a part, or with `""` from the package itself, to parts that exist."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self._members:
            return []
        links = []
        for link in self.tree(listing):
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
            if target.lower() not in self._members:
                target = unquote(target)
            if target.lower() in self._members:
                links.append(Link(link.get("Id", ""), link.get("Type", "").rpartition("/")[2], target))
        return links

    def shared_part(self, kind: str) -> str | None:
        """Return the name of the workbook's `styles` or `sharedStrings` part, if it has one."""
        linked = (link.part for link in self.workbook_links if link.kind == kind)
        usual = _USUAL_PARTS[kind]
        return next(linked, usual if usual.lower() in self._members else None)

    def tree(self, part: str) -> ElementTree.Element:
        """Parse a whole part. Sheets and shared strings are too large for that, and are read by `chunks`."""
        name = self._members[part.lower()]
        if self._archive.getinfo(name).file_size > _MAX_PART_BYTES:
            raise limits.too_large(tr("MB of styles and names"), _MAX_PART_BYTES // 2**20)
        return ElementTree.fromstring(self._archive.read(name))

    def chunks(self, part: str, ending: bytes) -> Iterator[bytes]:
        """Yield a part in pieces that each end with `ending`, such as `row>`, without namespace prefixes."""
        rest = b""
        is_prefixed = None
        with self._archive.open(self._members[part.lower()]) as stream:
            while True:
                block = stream.read(_BLOCK_BYTES)
                if is_prefixed is None:
                    is_prefixed = bool(_PREFIXED_ROOT.search(block[:4096]))
                rest += block
                cut = rest.rfind(ending) + len(ending) if block else len(rest)
                if cut >= len(ending):  # a smaller cut means that `rfind` found no ending
                    chunk = rest[:cut]
                    rest = rest[cut:]
                    yield _PREFIXED_TAG.sub(rb"<\1", chunk) if is_prefixed else chunk
                if not block:
                    return
                if len(rest) > _MAX_PART_BYTES:
                    raise limits.too_large(tr("MB in one row"), _MAX_PART_BYTES // 2**20)

    @property
    def is_laid_out_as_usual(self) -> bool:
        """Return whether every part that holds values lies where Excel would put it."""
        sheets = (link for link in self.workbook_links if link.kind in _SHEET_KINDS)
        return (
            self.workbook == _USUAL_WORKBOOK
            and all(self.shared_part(kind) in (None, usual) for kind, usual in _USUAL_PARTS.items())
            and all(re.fullmatch(rf"xl/{link.kind}s/\w+\.xml", link.part, re.A) for link in sheets)
        )

    def repacked(self) -> bytes:
        """Return the parts that hold values, in a fresh archive that is laid out as Excel's are."""
        parts = {_USUAL_WORKBOOK: self.workbook}
        for kind, usual in _USUAL_PARTS.items():
            if part := self.shared_part(kind):
                parts[usual] = part
        links = []
        # Several links to one part must not multiply its size.
        targets: dict[str, str] = {}
        for link in self.workbook_links:
            if link.kind in _SHEET_KINDS:
                target = targets.setdefault(link.part.lower(), f"{link.kind}s/sheet{len(targets)}.xml")
                parts[f"xl/{target}"] = link.part
                links.append(_LINK_XML.format(id=quoteattr(link.id), target=target, kind=link.kind))
        to_workbook = _LINK_XML.format(id='"rId1"', target=_USUAL_WORKBOOK, kind="officeDocument")
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as fresh:
            fresh.writestr("_rels/.rels", _LINKS_XML.format(to_workbook))
            fresh.writestr("xl/_rels/workbook.xml.rels", _LINKS_XML.format("".join(links)))
            for name, part in parts.items():
                with self._archive.open(self._members[part.lower()]) as old, fresh.open(name, "w") as new:
                    shutil.copyfileobj(old, new)
        return stream.getvalue()
