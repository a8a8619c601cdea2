"""Schemathesis on our own OpenAPI document: no 500, no traceback, and every answer as documented.

DRIVESEL_TEST_EXAMPLES sets how many requests each operation gets.
"""

import itertools
import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from drivesel.web.api.description import openapi_document
from drivesel.web.app import create_app
from tests.web.support import DUTY, EXAMPLES, MAKER_CSV, QUOTE, RemotePerson, copy_database, running_server

DOCUMENT = openapi_document(create_app())
OPERATIONS = [(method, path) for path, methods in DOCUMENT["paths"].items() for method in methods]
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
API = "/api/v1"
# Random requests are seldom valid, and so would leave the successful answers unchecked.
FILES = {
    f"{API}/catalogue/imports": MAKER_CSV,
    f"{API}/prices/imports": (EXAMPLES / "quotations" / "sample-prices.csv").read_bytes(),
    f"{API}/batches": (EXAMPLES / "enquiries.csv").read_bytes(),
    f"{API}/batches/xlsx": (EXAMPLES / "enquiries.csv").read_bytes(),
    f"{API}/duties": (EXAMPLES / "duty.toml").read_bytes(),
}
NEW_NAMES = (f"Example {n}" for n in itertools.count())


@pytest.fixture(scope="module")
def office(builtin_db, tmp_path_factory):
    """The user of a real server that has prices."""
    db = copy_database(builtin_db, tmp_path_factory.mktemp("schema") / "drivesel.db")
    with running_server(db) as url, RemotePerson(url) as person:
        person.post(
            f"{API}/prices/imports?name=sample", content=FILES[f"{API}/prices/imports"]
        ).raise_for_status()
        stocked = {
            "item": "NMRV063 i=30 80B14",
            "stock_code": "W1028",
            "unit_price": "127",
            "currency": "CNY",
        }
        person.post(f"{API}/prices", json=stocked).raise_for_status()
        yield person


@pytest.fixture(scope="module")
def schema():
    return schemathesis.openapi.from_dict(DOCUMENT)


def a_record(office, path, name):
    """A value for this parameter, made afresh, so that no operation depends on those before it."""

    def made(route, body=None):
        return office.post(f"{API}/{route}", json=body).raise_for_status().json()

    if name == "number":
        lines = [{"duty": DUTY, "unit_price": "9"}]
        if path.endswith("pick"):
            lines = [lines[0] | {"alternative_to": 2}, *QUOTE["lines"]]
        number = made("quotations", QUOTE | {"lines": lines})["number"]
        return (
            made(f"quotations/{number}/issue")["number"] if path.endswith(("status", "revisions")) else number
        )
    return {
        "unit_id": lambda: office.get(f"{API}/catalogue/units?series=kopp-k").json()["items"][0]["id"],
        "work_id": lambda: made("saved", {"name": "Feed", "duty": DUTY})["id"],
        "price_id": lambda: office.get(f"{API}/prices").json()["items"][0]["id"],
        "line": lambda: 1,
        "stock": lambda: made("prices/links", {"stock": "clutch"})["item"],
        "part": lambda: "1",
        "name": lambda: (
            made("customers", {"name": next(NEW_NAMES)})["name"] if "customers" in path else "hertz-line"
        ),
    }[name]()


def is_in_the_example(parameter):
    """A replacement needs a designation or figures, so that neither can be marked as required."""
    return parameter.get("required") or parameter["name"] == "designation"


def documented_example(office, method, path):
    operation = DOCUMENT["paths"][path][method]
    parts = {"path_parameters": {}, "query": {}}
    for parameter in filter(is_in_the_example, operation["parameters"]):
        if parameter["in"] == "query" and "customers" not in path and parameter["name"] != "stock":
            parts["query"][parameter["name"]] = parameter["schema"].get("examples", ["Example"])[0]
        else:
            place = "query" if parameter["in"] == "query" else "path_parameters"
            parts[place][parameter["name"]] = a_record(office, path, parameter["name"])
    for kind, body in operation.get("requestBody", {}).get("content", {}).items():
        named = body["schema"].get("$ref", "").rpartition("/")[2]
        shape = DOCUMENT["components"]["schemas"].get(named, body["schema"])
        parts |= {"body": FILES.get(path) or shape["examples"][0], "media_type": kind}
    return parts


def test_the_document_is_valid_openapi(schema):
    schema.validate()


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_the_api_keeps_to_its_document(schema, office, method, path):
    url = str(office.base_url)
    operation = schema[path][method]
    example = operation.Case(**documented_example(office, method, path))
    answer = example.call_and_validate(base_url=url, checks=CHECKS, timeout=120)
    assert answer.status_code < 300, answer.text

    @settings(
        max_examples=int(os.environ.get("DRIVESEL_TEST_EXAMPLES", 10)),
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of(operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode))
    def any_request(case):
        case.call_and_validate(base_url=url, checks=CHECKS, timeout=120)

    any_request()
