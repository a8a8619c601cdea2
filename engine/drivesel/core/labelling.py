"""Puts labels in place of the keys in a message.

A message names a key, such as speed_max, because that is what one types in a file or a program. On a
page or in a document the same thing has a label.
"""

import re
from collections.abc import Mapping

from drivesel.core.text import Text

# A key that is set to a value, or is part of a file's name or a column's address, is the user's own text.
_KEY = re.compile(r"(?<![A-Za-z0-9_`])('?)(?P<key>[a-z]+(?:_[a-z0-9]+)+)\1(?![A-Za-z0-9_=]|\.[a-z]| \[)")


def with_labels(message: Text, labels: Mapping[str, Text | str]) -> Text:
    """Return the message with each key that has a label replaced by it.

    >>> with_labels(Text.of("is above speed_max in speed_max.csv"), {"speed_max": "Top speed"}).en
    'is above “Top speed” in speed_max.csv'
    """

    def relabelled(lang: str) -> str:
        def label(match: re.Match[str]) -> str:
            key = match["key"]
            return f"“{Text.of(labels[key]).get(lang)}”" if key in labels else match[0]

        return _KEY.sub(label, message.get(lang))

    return Text.each(relabelled)
