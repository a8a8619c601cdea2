"""Recognises words which say that the printed ratings do not hold in continuous service."""

import re

_THE_FIGURES = r"\b(?:torques?|powers?|ratings?|values|figures|only)"
_ARE = r"(?:(?:are|is|for|apply to|valid|given|shown|listed|stated|above|below|in th\w+ table|the) ){1,5}"
_SHORT_TIME = r"intermittent|short[- ]time|S[23]\b"
_AT_FAILURE = r"breaking|ultimate|yield|failure|destructive|static|stall|holding"
# A part of the whole: `two thirds`, `half`, `1/3`, `80%`.
_A_SHARE = r"(?:(?:one|a|two)[- ](?:third|quarter)s?|(?:one[- ])?half|[123]/[2-4]\b|\d\d ?%)"
# A clause that begins so speaks of another figure than the rating.
_OF_ANOTHER_FIGURE = re.compile(r"\W*(?:peak|max|emergency|峰值|最大)", re.I)
# The figures are for short times or for failure: `Torques are peak values`, `S3 duty only`.
_NOT_CONTINUOUS = re.compile(
    "|".join(
        [
            rf"{_THE_FIGURES} {_ARE}(?:peak|emergency|{_SHORT_TIME}|(?:{_AT_FAILURE})\b)",
            rf"\b(?:{_SHORT_TIME})[\w %]{{0,12}} only\b",
            r"^\W*(?:(?:breaking|ultimate|failure) torques?|bruchmomente?|破坏[转扭]矩)(?:$| ?[(\[]| in )",
            r"(?:为|系|用于|仅限)(?:峰值|短时|瞬时|间歇|断续|破坏|极限[转扭]|静态?[转扭])",
            r"\b(?:werte|momente) sind (?:bruch|spitzen|kurzzeit)",
            r"\b(?:valori|coppie) \w* ?sono .{0,12}\bdi (?:rottura|picco)",
            r"указаны? (?:разрушающ|пиков|кратковременн)",
        ]
    ),
    re.I,
)
# The figures are for part of each hour: `Rated for 10 min per hour`.
_MINUTES_AN_HOUR = re.compile(r"^(?!.*(?:peak|emergency)).*\d ?min(?:utes)? ?(?:/|per |an )h(?:our)?\b", re.I)
# A word after which a percentage is taken off: `reduce`, `降低`.
_REDUCED_BY = r"\b(?:reduce|derate|lower)\w*\b|降低|减[少小]"
# Only part of each figure may be used: `Derate by 20%`, `multiply by 0.8`, `use only half`.
_TO_BE_REDUCED = re.compile(
    "|".join(
        [
            r"\b(?:reduce|derate|lower)\w*\b.{0,40}\d ?%",
            r"\bmultipl\w+\b.{0,40}\b0[.,]\d",
            r"\d ?% of (?:the|these)\b",
            rf"\b(?:not exceed|use only|use at most|limit(?:ed)? to) {_A_SHARE}(?! (?:over|above|more))",
            r"(?:按|取|降低|减[少小]).{0,8}\d ?%|乘以?0\.\d",
        ]
    ),
    re.I,
)
# A share as a percentage: `30%`.
_PERCENTAGE = re.compile(r"(?<![\d.,])([1-9]\d?) ?%")
# A share as a factor: `0.8`.
_DECIMAL_FRACTION = re.compile(r"(?<![\d.,])0[.,]([1-9]\d?)")
_FRACTIONS = {
    r"two[- ]thirds|2/3": 2 / 3,
    r"third|1/3|三分之一": 1 / 3,
    r"half|1/2|一半": 0.5,
    r"quarter|1/4": 0.25,
}


def limits_ratings(clause: str) -> bool:
    """Return whether a clause says that the figures are for short times or failure, or must be reduced."""
    if _TO_BE_REDUCED.search(clause) or _MINUTES_AN_HOUR.match(clause):
        return True
    return not _OF_ANOTHER_FIGURE.match(clause) and _NOT_CONTINUOUS.search(clause) is not None


def share_allowed(words: str) -> float | None:
    """Return the share of the printed ratings that some words allow, if they name one.

    >>> [share_allowed(words) for words in ("Reduce by 30%", "按表值的80%", "Use only half", "Peak values")]
    [0.7, 0.8, 0.5, None]
    """
    if percent := _PERCENTAGE.search(words):
        before = words[: percent.start()]
        is_what_remains = re.search(r"\bto\b|[至到]", before[-6:])  # "reduce to 70%"
        is_taken_off = re.search(_REDUCED_BY, before, re.I) and not is_what_remains
        return (100 - int(percent[1])) / 100 if is_taken_off else int(percent[1]) / 100
    if factor := _DECIMAL_FRACTION.search(words):
        return float(f"0.{factor[1]}")
    return next((share for name, share in _FRACTIONS.items() if re.search(name, words, re.I)), None)
