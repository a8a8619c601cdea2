"""Reads kb/enquiries.toml: the words of customers' enquiry sheets."""

from re import Pattern

from pydantic import Field

from drivesel.core.schema import ById, Entry
from drivesel.core.text import Text
from drivesel.knowledge.loading import kb_file

Words = tuple[str, ...]
Patterns = tuple[Pattern[str], ...]


class KnownWording(Entry):
    """Pairs wording that is understood with the duty keys that it sets."""

    says: Pattern[str]
    sets: dict[str, bool | float | str] = Field(default_factory=dict)


class Topic(Entry):
    """A topic is something that a remark may speak of, such as the running hours."""

    id: str
    # What a row that is flagged for the topic tells its reader.
    advice: Text
    statements: tuple[KnownWording, ...] = ()
    # Words that raise the topic without settling it.
    signs: Patterns = ()
    # The selection cannot confirm this topic, so even a statement that is understood flags the row.
    always_check: bool = False
    # Duty keys, any one of which answers the topic once the row gives it.
    settled_by: Words = ()


class OtherColumns(Entry):
    """Lists the headers of columns that hold no duty key."""

    names: Words
    ratio: Words
    free_text: Words
    remarks: Words
    left_out: Words


class EnquiryWords(Entry):
    """Holds the whole of kb/enquiries.toml, whose comments explain each list."""

    approximation: Pattern[str]
    nothing: Pattern[str]
    hedges: Patterns
    harmless: Patterns
    filler: Patterns
    headers: dict[str, Words]
    columns: OtherColumns
    cells: dict[str, dict[str, Words]]
    topics: ById[Topic]


enquiry_words = kb_file("enquiries", EnquiryWords)
