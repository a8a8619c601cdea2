from dataclasses import replace

import pytest

from drivesel.catalogue.db import reading
from drivesel.catalogue.db.browse import Filter, list_series, search
from drivesel.catalogue.db.revisions import apply, plan, plan_retire
from drivesel.errors import InputError, NotFoundError
from tests.storage.databases import database_url  # noqa: F401
from tests.storage.samples import ACME, add, catalogue, full_unit, unit  # noqa: F401

# ruff: noqa: F811


def test_every_field_comes_back_exactly(catalogue):
    assert catalogue.revision() == 0
    add(catalogue, full_unit(), unit("bare"), series=[ACME])
    assert catalogue.ratings() == [full_unit(), unit("bare")]
    assert catalogue.series() == {"acme": ACME}
    assert not plan(catalogue, catalogue.ratings(), [ACME], replace_series=["acme"])


def test_find_forgives_typing_but_keeps_lookalikes_apart(catalogue):
    wanted = unit("a", designation="D 075 I A 7.5-G JB/T 6950-93")
    first = unit("b", designation="K1 10")
    second = unit("c", designation="K11 0")
    add(catalogue, wanted, first, second)
    for typed in ("d075ia7.5-gjb/t6950-93", " Ｄ 075 Ⅰ A 7.5–G\u3000JB/T 6950—93\u200b"):
        assert catalogue.find(typed) == [wanted]
    assert catalogue.find("K11 0") == [second]
    assert catalogue.find("k110") == []
    for typed in ("D 075 I A 75-G JB/T 6950-93", "%", "", "\0", "\udc80"):
        assert catalogue.find(typed) == []


def test_scan_gives_one_revision_in_chunks_while_the_catalogue_changes(catalogue, monkeypatch):
    monkeypatch.setattr(reading, "SCAN_CHUNK", 2)
    units = [unit(f"m{n}", mass=float(n), points=((100.0, float(n)),)) for n in range(5)]
    add(catalogue, *units)
    chunks = catalogue.scan(["mass", "points"])
    seen = [next(chunks)]
    add(catalogue, replace(units[4], mass=99.0, points=()))
    seen += chunks
    assert [len(chunk) for chunk in seen] == [2, 2, 1]
    rows = [row for chunk in seen for row in chunk]
    assert [row[1:] for row in rows] == [(n, ((100, n),)) for n in range(5)]
    assert list(catalogue.by_ids([row[0] for row in rows] + [2**70]).values()) == units
    newest = [row[1:] for chunk in catalogue.scan(["mass", "points"], 2) for row in chunk]
    assert newest[3:] == [(3, ((100, 3),)), (99, ())]
    with pytest.raises(NotFoundError, match="no revision 3; the newest is 2"):
        catalogue.ratings(revision=3)


def test_search_filters_sorts_and_pages(catalogue):
    add(
        catalogue,
        unit("A1", motor_kw=1.5, speed_min=200, speed_max=1000, torque_at_min=24, torque_at_max=12),
        unit("A2", motor_kw=2.2, speed_min=400, speed_max=800, torque_at_min=36, note="50% DUTY 防爆"),
        unit("A3"),
        unit("gone"),
        unit("B1", "bolt", family="worm-reducer", ratio=30, torque_at_min=100),
        series=[ACME],
    )
    apply(catalogue, plan_retire(catalogue, "acme", "gone"))

    def found(sort=None, **wanted):
        return " ".join(e.rating.model for e in search(catalogue, Filter(**wanted), sort=sort).entries)

    assert found() == "A1 A2 A3 B1"
    assert found(text="示例 a2") == found(text="duty") == found(text="防爆") == found(text="%") == "A2"
    assert found(text="_") == found(text="' OR 1=1 --") == found(series="\0") == ""
    assert found(motor_kw=2 * 0.7457) == found(speed=200) == "A1"
    assert found(torque=36) == "A2 B1"
    assert found(family="worm-reducer") == found(ratio=30) == "B1"
    assert found(sort="-torque_at_min") == "B1 A2 A1 A3"
    assert found(sort="torque_at_min") == "A1 A2 B1 A3"
    page = search(catalogue, limit=2, offset=1)
    assert ([e.rating.model for e in page.entries], page.total) == (["A2", "A3"], 4)
    assert search(catalogue, offset=10**30) == ([], 4)
    assert search(catalogue, revision=1).total == 5
    assert [(s.series.id, s.units) for s in list_series(catalogue)] == [("acme", 3), ("bolt", 1)]
    with pytest.raises(InputError, match="Did you mean 'mass'"):
        search(catalogue, sort="mas")
