"""Sets formulas in HTML and CSS, since WeasyPrint has no MathML. calculation.css styles the classes."""

from html import escape

from drivesel.calc.formula import Notation

_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "log<sub>10</sub>"}
_RADICAL = (
    '<svg class="radical" viewBox="0 0 10 20" preserveAspectRatio="none" aria-hidden="true">'
    '<path d="M0 12.5L2.4 11L5.4 19.5L10 0.3" fill="none" stroke="#1c232b" stroke-width="0.7"/></svg>'
)


def _is_tall(inner: str) -> bool:
    return 'class="fraction"' in inner


class Typeset(Notation):
    """Writes a formula as HTML. Each method but `symbol` takes pieces that are already HTML."""

    stacked = True
    beside = "\u202f·\u202f"

    def symbol(self, name: str) -> str:
        letter, _, subscript = map(escape, name.partition("_"))
        return f"{letter}<sub>{subscript}</sub>" if subscript else letter

    def brackets(self, inner: str) -> str:
        return f'<span class="brackets">{inner}</span>' if _is_tall(inner) else f"({inner})"

    def fraction(self, top: str, bottom: str) -> str:
        return f'<span class="fraction"><span>{top}</span><span>{bottom}</span></span>'

    def power(self, base: str, exponent: str) -> str:
        if _is_tall(base):
            return f'{base}<sup class="high">{exponent}</sup>'
        return f"{base}<sup>{exponent}</sup>"

    def call(self, name: str, inner: str) -> str:
        if name in ("sqrt", "cbrt"):
            index = '<span class="index">3</span>' if name == "cbrt" else ""
            return f'<span class="root">{_RADICAL}{index}<span class="radicand">{inner}</span></span>'
        if name == "abs":
            return f'<span class="bars">{inner}</span>'
        return _NAMES.get(name, name) + self.brackets(inner)
