"""Writes amounts in Chinese financial capitals, by the People's Bank of China's rules for bills."""

from decimal import Decimal

_DIGITS = "零壹贰叁肆伍陆柒捌玖"
_PLACES = ((10**8, "亿"), (10**4, "万"), (1000, "仟"), (100, "佰"), (10, "拾"))


def financial_capitals(amount: Decimal) -> str:
    """Write an amount of yuan in capitals.

    >>> financial_capitals(Decimal("16409.02"))
    '人民币壹万陆仟肆佰零玖元零贰分'
    """
    whole, _, fraction = f"{amount:.2f}".partition(".")
    yuan = int(whole)
    jiao = int(fraction[0])
    fen = int(fraction[1])
    if not jiao and not fen:
        return f"人民币{_in_capitals(yuan)}元整"
    words = f"{_in_capitals(yuan)}元" if yuan else ""
    if jiao:
        words += f"{_DIGITS[jiao]}角"
    elif yuan:
        words += "零"
    if fen:
        words += f"{_DIGITS[fen]}分"
    return f"人民币{words}"


def _in_capitals(number: int) -> str:
    """Write a whole number in capitals, from its highest place down."""
    for size, name in _PLACES:
        if number < size:
            continue
        count, rest = divmod(number, size)
        words = _in_capitals(count) + name
        if not rest:
            return words
        # A zero marks any skipped place. The rules allow 壹拾万柒仟 too, but the zero is harder to alter.
        skips_a_place = rest < size // 10 or count % 10 == 0
        if skips_a_place:
            words += "零"
        return words + _in_capitals(rest)
    return _DIGITS[number]
