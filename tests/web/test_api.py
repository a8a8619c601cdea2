import json

import pytest
from pydantic import TypeAdapter

from drivesel.calc.calculation import CalculationJson
from drivesel.errors import StorageError
from drivesel.quoting.quotes import store
from drivesel.quoting.quotes.json_form import QuotationJson
from drivesel.selection.results import SelectionJson
from drivesel.web.api.catalogue import ImportJson
from drivesel.web.failures import ErrorJson
from tests.web.support import DRIVE, DUTY, EXAMPLES, MAKER_CSV, QUOTE, pdf_words

API = "/api/v1"


def refusal(answer, status):
    error = TypeAdapter(ErrorJson).validate_python(answer.json())["error"]
    assert answer.status_code == error["status"] == status
    return error


def test_a_selection_is_the_commands_answer(me, cli, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(DUTY))
    # As `curl -d` sends it.
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    answer = me.post(f"{API}/selections?lang=zh", content=json.dumps(DUTY), headers=form).json()
    assert answer == cli("select", tmp_path / "duty.json", "--json", "--lang", "zh").json
    selection = TypeAdapter(SelectionJson).validate_python(answer, extra="forbid")
    assert selection["candidates"][0]["designation"] == DRIVE
    narrowed = me.post(
        f"{API}/selections?series=kopp-k&single_stage=true&limit=1", json=DUTY | {"speed_min": 400}
    )
    assert [drive["stages"][0]["series"] for drive in narrowed.json()["candidates"]] == ["kopp-k"]
    nothing = me.post(f"{API}/selections", json=DUTY | {"torque": 90000})
    assert (nothing.status_code, nothing.json()["candidates"]) == (200, [])


@pytest.mark.parametrize("name", ["conveyor.toml", "hoist.toml", "fixed-speed.json", "traverse.toml"])
def test_the_document_names_every_key_of_a_selection(me, name):
    duty = me.post(f"{API}/duties", content=(EXAMPLES / "duties" / name).read_bytes()).json()
    TypeAdapter(SelectionJson).validate_python(me.post(f"{API}/selections", json=duty).json(), extra="forbid")


def test_explanations_and_reports(me):
    small = "D 007 I A 0.75 JB/T 6950-93"
    assert me.post(f"{API}/explanations", params={"name": small}, json=DUTY).json()["offered"] is False
    report = pdf_words(me.post(f"{API}/selections/pdf", params={"drive": small}, json=DUTY).content)
    assert small in report and "does not fit" in report
    assert refusal(me.post(f"{API}/selections/pdf?drive=nothing", json=DUTY), 404)["problems"][0]["field"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (json.dumps(DUTY | {"torque": "5 kW"}), "torque"),
        (json.dumps(DUTY | {"torqe": 5}), "torqe"),
        (json.dumps(DUTY | {"torque": float("nan")}), "torque"),
        (json.dumps(DUTY | {"load": "\ud800"}), "load"),
        ('{"torque": 1, "torque": 2}', "torque"),
        ("[" * 100_000, None),
        ("", None),
        ("[]", None),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_bad_input_names_its_field(me, body, field):
    error = refusal(me.post(f"{API}/selections", content=body), 422)
    assert (error["code"], error["problems"][0]["field"]) == ("invalid-input", field)


def test_every_failure_has_one_shape(me, monkeypatch):
    refusal(me.get(f"{API}/nothing"), 404)
    refusal(me.get(f"{API}/selections"), 405)
    assert refusal(me.get(f"{API}/quotations?limit=0"), 422)["problems"][0]["field"] == "limit"
    assert (
        "报价单"
        in refusal(me.get(f"{API}/quotations/Q1", headers={"Accept-Language": "zh-CN,en"}), 404)["message"]
    )

    def lost(*_, **__):
        raise StorageError("the connection was lost.", file="/srv/private.db")

    monkeypatch.setattr(store, "list_quotations", lost)
    assert refusal(me.get(f"{API}/quotations"), 503)["message"] == "the connection was lost."


def test_a_large_request_is_refused_whether_or_not_it_says_so(me):
    assert "2 MB" in refusal(me.post(f"{API}/selections", content=b" " * (2**21 + 1)), 413)["message"]
    refusal(me.post(f"{API}/selections", content=(b" " * 2**20 for _ in range(3))), 413)
    declared = {"Content-Length": str(101 * 2**20)}
    assert (
        "100 MB"
        in refusal(me.post(f"{API}/catalogue/imports", content=b"a", headers=declared), 413)["message"]
    )
    assert me.post("/sign-in", files={"file": ("big", b" " * 3 * 2**20)}).status_code == 413


def test_a_path_in_a_request_is_never_read(me, tmp_path):
    (tmp_path / "duty.json").write_text(json.dumps(DUTY))
    line = {"duty": str(tmp_path / "duty.json")}
    assert (
        "not a file name"
        in refusal(me.post(f"{API}/quotations", json=QUOTE | {"lines": [line]}), 422)["message"]
    )
    inputs = {
        field["key"]: field["example"]
        for field in me.get(f"{API}/calculations/acceptance-test").json()["inputs"]
    }
    (tmp_path / "log.csv").write_text(inputs["log"])
    assert me.post(f"{API}/calculations/acceptance-test", json=inputs).status_code == 200
    refusal(
        me.post(f"{API}/calculations/acceptance-test", json=inputs | {"log": str(tmp_path / "log.csv")}), 422
    )
    assert me.get("/static/%2e%2e/app.py").status_code == 404


def test_a_calculation(me):
    inputs = {"load": "1 kN", "length": 10, "r1": 25}
    answer = TypeAdapter(CalculationJson).validate_python(
        me.post(f"{API}/calculations/hertz-line", json=inputs).json()
    )
    # Steel on steel: p = 0.418·√(F·E / (L·r)).
    assert answer["results"]["max_pressure"] == pytest.approx(0.418 * (1000 * 206000 / 250) ** 0.5, rel=0.003)
    assert "Hertz" in pdf_words(me.post(f"{API}/calculations/hertz-line/pdf", json=inputs).content)


def test_pages_of_units_cover_a_series_once(me):
    def page(**window):
        return me.get(f"{API}/catalogue/units", params={"series": "kopp-k", **window}).json()

    whole = page(limit=500)
    parts = [
        unit for offset in range(0, whole["total"], 10) for unit in page(limit=10, offset=offset)["items"]
    ]
    assert parts == whole["items"] and len(parts) == whole["total"] > 10


def test_import_edit_conflict_and_retire(me):
    assert me.post(f"{API}/catalogue/imports?dry_run=true", content=MAKER_CSV).json()["revision"] is None
    imported = me.post(f"{API}/catalogue/imports", content=MAKER_CSV).json()
    assert TypeAdapter(ImportJson).validate_python(imported)["added"] == 1
    [unit] = me.get(f"{API}/catalogue/units?series=acme").json()["items"]
    address = f"{API}/catalogue/units/{unit['id']}"
    refusal(me.patch(address, json={"torque_at_max": 84}), 422)
    assert me.patch(f"{address}?message=Weighed", json={"mass": "50 lb"}).json()["revision"]["changed"] == 1
    refusal(me.patch(address, json={"mass": 30}), 409)
    [edited] = me.get(f"{API}/catalogue/units?series=acme").json()["items"]
    assert (edited["mass"], edited["torque_at_max"]) == (pytest.approx(22.68, abs=0.01), 8.4)
    assert me.delete(f"{API}/catalogue/units/{edited['id']}").json()["revision"]["removed"] == 1
    kinds = [revision["kind"] for revision in me.get(f"{API}/catalogue/revisions").json()["items"]]
    assert kinds == ["retire", "edit", "import", "built-in"]


def test_a_quotations_life(me):
    assert me.get(f"{API}/quotations").json() == {"items": [], "total": 0, "limit": 50, "offset": 0}
    example = me.get("/openapi.json").json()["components"]["schemas"]["QuotationRequest"]["examples"][0]
    created = me.post(f"{API}/quotations", json=example)
    address = created.headers["location"]
    assert (created.status_code, created.json()["total"]) == (201, "4181.00")  # 2 × 1850 × 1.13
    assert me.put(f"{address}?version=1", json=QUOTE).json()["total"] == "226.00"
    refusal(me.post(f"{address}/issue?version=1"), 409)
    issued = me.post(f"{address}/issue").json()
    assert TypeAdapter(QuotationJson).validate_python(issued, extra="forbid")["status"] == "issued"
    assert "226.00" in pdf_words(me.get(f"{address}/pdf").content)
    refusal(me.put(address, json=QUOTE), 409)
    assert me.put(f"{address}/status", json={"status": "lost"}).json()["status"] == "lost"
    assert me.post(f"{address}/revisions").json()["number"].endswith("-R1")
    assert [quotation["status"] for quotation in me.get(f"{API}/quotations?q=mill").json()["items"]] == [
        "draft",
        "lost",
    ]
