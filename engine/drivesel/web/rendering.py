"""Fills the pages' templates in the visitor's language.

A template writes its own wording as `tr("English")`. A Text prints in the page's language, a float
through `figure`, and None as a dash. `say` is `reports.phrases`, the wording that the reports use too.
"""

import re
from collections.abc import Container, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from starlette.requests import Request
from starlette.responses import HTMLResponse

from drivesel.accounts.roles import ROLES
from drivesel.catalogue.columns import FIELDS as CATALOGUE_FIELDS
from drivesel.core.citations import cite
from drivesel.core.labelling import with_labels
from drivesel.core.text import LANGUAGES, Text, tr, tr_in
from drivesel.core.us_units import SYSTEMS
from drivesel.duty.keys import duty_keys
from drivesel.inference.rulebook import built_in
from drivesel.quoting.money import money_text, percent_text
from drivesel.quoting.parties.model import SELLER
from drivesel.quoting.pricing.price_columns import COLUMNS as PRICE_COLUMNS
from drivesel.quoting.quotes.keys import HEADER, LINE
from drivesel.reports import phrases
from drivesel.reports.templating import localise
from drivesel.web.navigation import navigation

# What an address may choose for the pages that follow it too. A cookie, drivesel_<key>, keeps each.
PREFERENCES = {"lang": LANGUAGES, "units": SYSTEMS}

# Messages name the command line's flags; on a page each is a field with this label.
_FIELD_FOR_FLAG = {
    "series": tr("Series"),
    "family": tr("Family"),
    "replace": tr("Replace the whole series"),
    "decimal": tr("Decimal mark"),
    "encoding": tr("Text encoding"),
    "currency": tr("Currency"),
    "tax-rate": tr("Tax rate"),
    "fresh": tr("Do not read it as the last file was"),
    "torque-order": tr("Order of a torque range"),
}
_FLAG = re.compile(rf"(?<![\w-])--({'|'.join(_FIELD_FOR_FLAG)})\b")


def preferred(request: Request, key: str) -> str | None:
    """Return the visitor's language or units: the address decides, and then an earlier choice."""
    wishes = (request.query_params.get(key), request.cookies.get(f"drivesel_{key}"))
    return next((wish for wish in wishes if wish in PREFERENCES[key]), None)


def language_of(request: Request) -> str:
    """Return the visitor's choice, or else the browser's, or else the server's own language."""
    accepted = request.headers.get("accept-language", "").lower().split(",")
    wishes = [preferred(request, "lang"), *(wish.strip()[:2] for wish in accepted)]
    return next((wish for wish in wishes if wish in LANGUAGES), request.app.state.settings.lang)


def local_address(address: str) -> str:
    """Return `address` if it stays on this server, or else the first page.

    >>> local_address("/prices?q=1"), local_address("//elsewhere.example"), local_address("/\\\\elsewhere")
    ('/prices?q=1', '/', '/')
    """
    return address if re.fullmatch(r"/(?![/\\])[!-~]*", address) else "/"


def own_address(request: Request) -> str:
    """Return the address that shows this page again. For a posted form, that is the page it was on."""
    if request.method != "GET":
        _, _, host_and_path = request.headers.get("referer", "").partition("://")
        _, _, referring_path = host_and_path.partition("/")
        return local_address(f"/{referring_path}")
    path = quote(request.scope["path"], errors="replace")
    pairs = [(key, value) for key, value in request.query_params.multi_items() if key not in PREFERENCES]
    return local_address(f"{path}?{urlencode(pairs)}" if pairs else path)


def link(address: str, /, **changes: object) -> str:
    """Return the address with some of its query changed; None takes a key away.

    >>> link("/prices?q=a+b&page=2", page=None, lang="zh")
    '/prices?q=a+b&lang=zh'
    """
    path, _, query = address.partition("?")
    pairs = [(key, value) for key, value in parse_qsl(query) if key not in changes]
    pairs += [(key, str(value)) for key, value in changes.items() if value is not None]
    return f"{path}?{urlencode(pairs, errors='replace')}" if pairs else path


def page_address(request: Request) -> str:
    """Return the address from which a page builds links to itself, which do not say "Saved." again."""
    return link(own_address(request), done=None)


@cache
def _labels() -> dict[str, Text | str]:
    """Return the label of every key of a duty, catalogue, price list, quotation or rule."""
    labels: dict[str, Text | str] = {column.key: column.label for column in PRICE_COLUMNS if column.label}
    labels |= {name: fact.label for name, fact in built_in().facts.items()}
    for declared in (SELLER, HEADER, LINE, CATALOGUE_FIELDS, duty_keys()):
        labels |= {key: field.label for key, field in declared.items()}
    return labels


def _for_a_page(message: str, lang: str) -> str:
    """Reword a message for a page: keys and flags become labels, and `lines[2].` becomes "line 2, "."""
    message = with_labels(Text.of(message), _labels()).get(lang)
    line = tr(r"line \1, ").get(lang)
    message = re.sub(r"^lines\[(\d+)\](?:\.|: )", line, message.removeprefix("lines: "))
    field = tr("the field “{label}”")
    return _FLAG.sub(lambda flag: field.format(label=_FIELD_FOR_FLAG[flag[1]]).get(lang), message)


def _sentence(message: str) -> str:
    """Capitalise the first word, unless it is a file's name or a key.

    >>> _sentence("must be text."), _sentence("maker.csv: is empty.")
    ('Must be text.', 'maker.csv: is empty.')
    """
    return message[0].upper() + message[1:] if re.match("[a-z]+ ", message) else message


def _cells_under(columns: Sequence[Text | str], numbers: Container[int], lang: str) -> list[Markup]:
    """Return the HTML attributes for the cells of each column of a table.

    They carry the column's name, since a phone shows no header. `numbers` are the places of the columns that
    hold numbers.
    """
    names = (
        column.striptags() if isinstance(column, Markup) else localise(column, lang) for column in columns
    )
    return [
        Markup(' data-label="{}" class="{}"').format(name, "number" if n in numbers else "")
        for n, name in enumerate(names)
    ]


def _money(amount: Decimal | str | None, digits: int = 0) -> str | None:
    """Write an amount with its thousands grouped. One that is given as text keeps its decimals."""
    if isinstance(amount, str):
        return f"{Decimal(amount):,f}"
    return None if amount is None else money_text(amount, digits, grouped=True)


def _moment(value: datetime | str) -> str:
    """Write a date and time, to the minute, in the server's time zone."""
    moment = datetime.fromisoformat(value) if isinstance(value, str) else value
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


@cache
def _environment(lang: str) -> Environment:
    """Set up Jinja for one language, with the functions and filters that every template may use."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: localise(value, lang),
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(
        tr=lambda english, **values: localise(tr(english).format(**values), lang),
        tr_in=lambda context, english, **values: localise(tr_in(context, english).format(**values), lang),
        lang=lang,
        languages=LANGUAGES,
        language_name=tr("English"),
        language_tag=tr("en"),
        Text=Text,
        say=phrases,
        cite=cite,
        link=link,
        roles=ROLES,
        percent=percent_text,
        cells_under=partial(_cells_under, lang=lang),
    )
    environment.filters.update(
        local=partial(localise, lang=lang),
        message=partial(_for_a_page, lang=lang),
        moment=_moment,
        money=_money,
        sentence=_sentence,
    )
    return environment


def render(request: Request, template: str, status: int = 200, /, **context: object) -> HTMLResponse:
    """Fill a template, adding to its `context` what base.html needs."""
    visit = getattr(request.state, "visit", None)
    shared = {
        "visit": visit,
        "menu": navigation(request.scope["path"], lambda role: bool(visit and visit.may(role))),
        "here": page_address(request),
        "units": getattr(request.state, "units", None),
        "path": request.scope["path"],
        "done": request.query_params.get("done"),
    }
    page = _environment(language_of(request)).get_template(template).render(shared | context)
    return HTMLResponse(page.encode("utf-8", "replace"), status)
