"""Turns a user's bytes into text, whichever encoding their editor saved."""

import codecs
import re
from collections import Counter

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 2**20
# The accented letters that stand side by side in Western words, as in Größe and rotação.
_WESTERN_PAIRS = re.compile(
    "[äöü]ß|ç[ãõàéè]|é[éçâè]|ää|öö|åå|ñ[íóáé]|íñ|[\xa0][°×–à€µØ]|[°×–àØ²³][\xa0]", re.I
)
_WESTERN_SIGNS = re.compile("[\xa0“”‘’„«»–—…•°·×²³¹½¼¾±µ€®™]")
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
# GB 2312 lists its common characters in the order of their pinyin, and then its rare ones.
_FIRST_BYTES_A_TO_R = range(0xB0, 0xC9)
_FIRST_BYTE_OF_RARE = 0xD8

_NOT_TEXT = tr("is not text; save it as UTF-8.")
_UNSURE = tr(
    "its encoding cannot be told for certain (line {line}). Save it as UTF-8, or name the encoding, "
    "as in --encoding gbk or --encoding windows-1252."
)
_NOT_UTF8 = tr(
    "is not UTF-8, and its encoding cannot be told for certain (line {line}). "
    "Open it in an editor and save it as UTF-8."
)
_DAMAGED = tr(
    "line {line} is not valid {name}: the file is cut short or mixes encodings. Save it again as UTF-8."
)


def decode(
    content: bytes, file: str | None = None, encoding: str | None = None, can_name: bool = True
) -> str:
    """Read UTF-8, UTF-16, GBK, or Windows-1252 or -1251. A byte-order mark outranks `encoding`.

    `can_name` is whether the user has an --encoding option to be pointed to.

    >>> decode("Torque N·m".encode("cp1252")), decode("转矩 N·m".encode("gbk"))
    ('Torque N·m', '转矩 N·m')
    """
    name = _marked_encoding(content) or encoding or _unmarked_utf16(content)
    if not name:
        name = _guess_eight_bit(content, file, if_unsure=_UNSURE if can_name else _NOT_UTF8)
    try:
        text = content.decode(name)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(_DAMAGED.format(line=line, name=name.removesuffix("-sig")), file=file) from None
    except (LookupError, ValueError):
        message = tr("{name} is not an encoding; try utf-8, utf-16, gbk or windows-1252.")
        raise InputError(message.format(name=quoted(name)), "encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _is_binary(text):
        raise InputError(_NOT_TEXT, file=file)
    return text


def _is_binary(text: str) -> bool:
    """Tell whether the text has a NUL, or more than 20 control characters among its first 1000."""
    return "\x00" in text or len(_CONTROL_CHARACTERS.findall(text, 0, 1000)) > 20


def _marked_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark names, if the content starts with one."""
    return next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)


def _unmarked_utf16(content: bytes) -> str | None:
    """Recognise UTF-16 without its mark: digits, commas and line ends leave a zero in every other byte."""
    sample = content[:4096].rstrip(b"\x00")
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    is_one_sided = more > 3 * fewer
    is_frequent = more > len(sample) / 40
    if not (is_one_sided and is_frequent):
        return None
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"


def _decodes(content: bytes, name: str) -> bool:
    try:
        content.decode(name)
    except UnicodeDecodeError:
        return False
    return True


def _guess_eight_bit(content: bytes, file: str | None, if_unsure: Text) -> str:
    """Return the one encoding in which the content reads as a language, or else raise `if_unsure`."""
    if _decodes(content, "utf-8"):
        return "utf-8"
    if b"\x00" in content.rstrip(b"\x00"):
        raise InputError(_NOT_TEXT, file=file)
    if _is_mostly_utf8(content):
        return "utf-8"
    first_beyond_ascii = re.search(rb"[\x80-\xff]", content)
    start = first_beyond_ascii.start() if first_beyond_ascii else 0
    sample = content[max(start - 1, 0) : start + _SAMPLE_BYTES]
    is_western = _decodes(content, "cp1252") and _reads_as_western(sample.decode("cp1252"))
    is_chinese = _decodes(content, "gb18030") and _reads_as_chinese(sample.decode("gb18030", "ignore"))
    if not is_chinese and _decodes(content, "cp1251") and _reads_as_russian(sample.decode("cp1251")):
        return "cp1251"
    # If it reads as both or as neither, no guess is made.
    if is_western != is_chinese:
        return "cp1252" if is_western else "gb18030"
    raise InputError(if_unsure.format(line=content.count(b"\n", 0, start) + 1), file=file)


def _is_mostly_utf8(content: bytes) -> bool:
    """Tell whether this is UTF-8 with a damaged line. Other encodings form its sequences only by chance."""
    text = content.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii >= 4 * text.count("\ufffd")


def _reads_as_western(text: str) -> bool:
    """Tell whether accents and signs come one at a time. Chinese read as Western has them in runs."""
    likely = 0
    unlikely = 0
    for run, count in Counter(re.findall("[^\x00-\x7f]+", text)).items():
        if _is_western_run(run):
            likely += count
        else:
            unlikely += count * len(run)
    return likely > 2 * unlikely


def _is_western_run(run: str) -> bool:
    """Tell whether Western text could have these characters, none of them ASCII, side by side."""
    if len(run) == 1:
        return True
    outside_usual_pairs = _WESTERN_PAIRS.sub("", run)
    if len(outside_usual_pairs) < min(2, len(run) - 1):
        return True
    letters = _WESTERN_SIGNS.sub("", run)
    return len(letters) <= 1 and not _is_common_chinese(run.encode("cp1252"))


def _reads_as_russian(text: str) -> bool:
    """Tell whether most words are Cyrillic, with the commonest Russian letters in their usual share."""
    words = [word for word in set(re.findall("[A-Za-zЀ-ӿ]+", text)) if len(word) > 2 and not word.isascii()]
    # A Russian word has a vowel, and has no capital in its middle unless it is all capitals.
    russian = [
        word
        for word in words
        if re.fullmatch("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+", word) and re.search("[аеиоуыя]", word, re.I)
    ]
    letters = "".join(russian).lower()
    common = sum(letter in "оеаинтсрвлкмдп" for letter in letters)
    return len(letters) >= 15 and len(russian) >= 0.75 * len(words) and common >= 0.7 * len(letters)


def _is_common_chinese(run: bytes) -> bool:
    return _decodes(run, "gb2312")


def _reads_as_chinese(text: str) -> bool:
    """Tell whether the text keeps to GB 2312, as Chinese does.

    In Western text that is read as Chinese, an accent and the next letter form a character outside it.
    """
    likely = 0
    unlikely = 0
    runs = Counter(re.findall("([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))", text))
    for (letter_before, run, letter_after), count in runs.items():
        as_western = run.encode("gb18030").decode("latin-1")
        # Two accents inside a Latin word, as in Größe, can happen to form a character of GB 2312.
        if (letter_before or letter_after) and _WESTERN_PAIRS.fullmatch(as_western):
            unlikely += count
            continue
        common = sum(char in "·—" or _is_common_chinese(char.encode("gb18030")) for char in run)
        likely += count * common
        unlikely += count * (len(run) - common)
    return likely > 2 * unlikely and not _is_another_script(text)


def _is_another_script(text: str) -> bool:
    """Tell whether what was decoded as GBK is really Cyrillic, Greek or Korean.

    Cyrillic and Greek give mostly rare characters. Korean gives only those whose pinyin starts A to R.
    """
    first_bytes = [char.encode("gb18030")[0] for char in set(text) if "\u4e00" <= char <= "\u9fff"]
    rare = sum(byte >= _FIRST_BYTE_OF_RARE for byte in first_bytes)
    is_cyrillic_or_greek = rare >= max(3, len(first_bytes) / 2)
    is_korean = len(first_bytes) >= 10 and all(byte in _FIRST_BYTES_A_TO_R for byte in first_bytes)
    return is_cyrillic_or_greek or is_korean
