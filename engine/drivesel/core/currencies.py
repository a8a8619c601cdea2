"""Recognises the signs and names that people write for currencies."""

import unicodedata
from functools import cache

_DOLLARS = "USD AUD CAD HKD NZD SGD TWD MXN ARS CLP COP"
_CROWNS = "SEK NOK DKK ISK"
# Each key lists the codes that all of its signs and names can stand for. A name may also be plural.
_NAMES_BY_CODES = {
    "CNY": "RMB|CN¥|元|人民币|人民币元|yuan|renminbi|chinese yuan|юань|юанях",
    "CNY JPY": "¥",
    "JPY": "JP¥|円|日元|日币|yen|japanese yen",
    "USD": "US$|U$S|美元|美金|US dollar|U.S. dollar|US-dollar|долл. США|долларах США",
    _DOLLARS: "$|dollar|dollari|долларах",
    "EUR": "€|欧元|euro|евро",
    "GBP": "£|英镑|sterling|pounds sterling|pound sterling|british pound",
    "HKD": "HK$|港币|港元|hong kong dollar",
    "TWD": "NT$|新台币|台币|新台币元|taiwan dollar",
    "AUD": "A$|AU$|澳元|australian dollar",
    "CAD": "C$|CA$|加元|canadian dollar",
    "NZD": "NZ$|new zealand dollar",
    "SGD": "S$|新加坡元|singapore dollar",
    "BRL": "R$|reais",
    "MXN": "MX$|mexican peso",
    "MXN ARS CLP COP PHP": "peso",
    "CHF": "SFr.|SFr|瑞士法郎|swiss franc|franken",
    "CHF XAF XOF": "franc",
    _CROWNS: "kr.|kr",
    "SEK": "kronor|swedish kronor|swedish krona|瑞典克朗",
    "NOK": "norwegian kroner|norwegian krone",
    "DKK": "danish kroner|danish krone",
    "NOK DKK": "kroner",
    "CZK": "Kč",
    "PLN": "zł|zloty",
    "HUF": "forint",
    "RUB": "₽|руб.|руб|рублей|рублях|卢布|rouble|ruble",
    "UAH": "₴|грн",
    "KZT": "₸|тенге",
    "TRY": "TL|₺|turkish lira",
    "INR": "₹|印度卢比|indian rupee",
    "INR PKR LKR NPR": "Rs.|rupee|卢比",
    "IDR": "rupiah|印尼盾",
    "KRW": "₩|원|韩元|korean won",
    "VND": "₫|越南盾",
    "THB": "฿|baht|泰铢",
    "MYR": "ringgit|林吉特",
    "PHP": "₱",
    "ILS": "₪",
}
# The codes that each sign or name, in lower case, can stand for.
WRITTEN = {
    name.casefold(): tuple(codes.split())
    for codes, names in _NAMES_BY_CODES.items()
    for name in names.split("|")
}


@cache
def _minor_digits() -> dict[str, int]:
    from iso4217 import Currency

    return {currency.code: currency.exponent for currency in Currency if currency.exponent is not None}


def current_digits(code: str) -> int | None:
    """Return the decimals of the minor unit, or None if today's ISO 4217 does not list the currency."""
    return _minor_digits().get(code)


def currencies_meant(written: str) -> tuple[str, ...]:
    """Return the codes that a sign, name or code can stand for, or none if it is not a currency.

    >>> currencies_meant("￥"), currencies_meant("Euros"), currencies_meant("sek"), currencies_meant("kW")
    (('CNY', 'JPY'), ('EUR',), ('SEK',), ())
    """
    name = " ".join(unicodedata.normalize("NFKC", written).casefold().split())
    if name in WRITTEN:
        return WRITTEN[name]
    singular = name.removesuffix("s")
    if len(name) > 3 and singular in WRITTEN:
        return WRITTEN[singular]
    code = name.upper()
    if len(name) == 3 and current_digits(code) is not None:
        return (code,)
    return ()
