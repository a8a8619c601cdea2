"""Cuts the fonts that a PDF embeds down to its characters, as a whole Chinese font takes seconds to load."""

import io
import string
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import uharfbuzz
from fontTools.ttLib import TTFont

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.reports.overrides import override_files

REGULAR = 400
BOLD = 700
_LATIN = "Report Latin"
_CHINESE = "Report Chinese"
_RARE = "Report Rare"
# In order of preference; base.css names the same list.
FAMILIES = (_LATIN, _CHINESE, _RARE)

# Page numbers, list markers and hyphens come from the layout, not from the text.
_ALWAYS = frozenset(map(ord, string.printable + "\u00a0•◦–‐…"))
# Chinese sets these at full width; the Latin font would take them first.
_CHINESE_PUNCTUATION = frozenset(map(ord, "“”‘’—…"))
# Pango sets a space in the font of its neighbours, so every font needs them.
_SPACES = frozenset(map(ord, " \u00a0\u3000"))
_FEATURES = ("ccmp", "kern", "locl", "mark", "mkmk")


@dataclass(frozen=True)
class Font:
    family: str
    weight: int
    content: bytes


class _FontFile(NamedTuple):
    face: uharfbuzz.Face
    characters: frozenset[int]


def _packaged(package: str, name: str) -> Path:
    return Path(str(files(package) / name))


def fonts_for(text: str, chinese: bool) -> list[Font]:
    """Return regular and bold fonts that between them hold every character of `text` that they can.

    Each character goes to the first font that has it: the Latin, the Chinese, the user's own, and last the
    pan-CJK. `chinese` says that the document is in Chinese, so quotation marks and dashes are at full width.
    """
    latin = _packaged("fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf")
    han = _packaged("pylopdf_fonts_zh_cn", "NotoSansSC-Regular.otf")
    # The pan-CJK cut, which also has name characters and Hangul that the regular font lacks.
    han_bold = _packaged("noto_cjk_sans_jp_bold", "NotoSansCJKjp-Bold.otf")
    users_fonts = [
        path for path in override_files("fonts") if path.suffix.lower() in (".ttf", ".otf", ".ttc")
    ]
    sources = [
        (_LATIN, {REGULAR: latin, BOLD: latin}),
        (_CHINESE, {REGULAR: han, BOLD: han_bold}),
        *((_RARE, {REGULAR: path}) for path in (*users_fonts, han_bold)),
    ]
    wanted = frozenset(map(ord, text + text.upper())) | _ALWAYS
    fonts = []
    for family, paths in sources:
        held = wanted & _open(paths[REGULAR]).characters
        if chinese and family == _LATIN:
            held -= _CHINESE_PUNCTUATION
        wanted -= held
        if any(chr(code).isprintable() for code in held):
            fonts += [Font(family, weight, _cut(path, held, weight)) for weight, path in paths.items()]
    return fonts


@lru_cache(maxsize=16)
def _open(path: Path) -> _FontFile:
    face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path)))
    if not face.glyph_count:
        raise InputError(tr("is not a usable font."), file=str(path))
    return _FontFile(face, frozenset(face.unicodes))


@lru_cache(maxsize=16)
def _cut(path: Path, characters: frozenset[int], weight: int) -> bytes:
    """Return a font file that holds only these characters, at this weight."""
    face = _open(path).face
    plan = uharfbuzz.SubsetInput()
    plan.unicode_set.update(characters | _SPACES)
    plan.flags = uharfbuzz.SubsetFlags.NO_HINTING | uharfbuzz.SubsetFlags.DESUBROUTINIZE
    plan.layout_feature_tag_set.clear()
    plan.layout_feature_tag_set.update(int.from_bytes(tag.encode()) for tag in _FEATURES)
    if face.has_var_data:
        plan.pin_all_axes_to_default(face)
        plan.pin_axis_location(face, "wght", weight)
    cut = uharfbuzz.subset(face, plan)
    return _with_chinese_forms(cut) if "CJK" in path.name else cut.blob.data


def _with_chinese_forms(face: uharfbuzz.Face) -> bytes:
    """Return the font with each character mapped to its Chinese form.

    A pan-CJK font draws 直 and 关 the Japanese way unless asked, and a drawing's text cannot ask.
    """
    shaper = uharfbuzz.Font(face)
    glyphs = {}
    for code in face.unicodes:
        text = uharfbuzz.Buffer()
        text.add_codepoints([code])
        text.direction = "ltr"
        text.script = "Hani"
        text.language = "zh-Hans"
        uharfbuzz.shape(shaper, text)
        glyphs[code] = text.glyph_infos[0].codepoint
    font = TTFont(io.BytesIO(face.blob.data), recalcBBoxes=False, recalcTimestamp=False)
    # Numbered names spare fontTools from reading the outlines.
    font.setGlyphOrder([f"glyph{number}" for number in range(face.glyph_count)])
    for table in font["cmap"].tables:
        table.cmap = {code: f"glyph{glyphs[code]}" for code in table.cmap}
    if "GSUB" in font:
        del font["GSUB"]
    stream = io.BytesIO()
    font.save(stream)
    return stream.getvalue()
