"""Provides annotations for the TypedDicts that declare our JSON.

Each shape is one TypedDict, named `SomethingJson`, beside the function that returns it. mypy holds the
function to it, and the API's routes put it in the OpenAPI document as `Something`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pydantic import GetJsonSchemaHandler
    from pydantic_core import CoreSchema

# An object whose keys depend on the data, such as a duty.
JsonObject = dict[str, Any]


@dataclass(frozen=True)
class Described:
    """Gives a key its description in the OpenAPI document: `Annotated[int, Described("…")]`."""

    text: str

    def __get_pydantic_json_schema__(
        self, schema: "CoreSchema", handler: "GetJsonSchemaHandler"
    ) -> JsonObject:
        return handler(schema) | {"description": self.text}


@dataclass(frozen=True)
class OneOf:
    """Lists a key's values in the OpenAPI document, by calling `values` when the document is made."""

    values: Callable[[], Iterable[str]]

    def __get_pydantic_json_schema__(
        self, schema: "CoreSchema", handler: "GetJsonSchemaHandler"
    ) -> JsonObject:
        return handler(schema) | {"enum": list(self.values())}
