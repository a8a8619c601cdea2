import json
import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from drivesel.catalogue.db.history import diff, history, unit_history
from drivesel.catalogue.db.revisions import apply, plan, plan_edit, plan_retire, plan_revert
from drivesel.catalogue.db.validation import TEXT_LIMITS
from drivesel.errors import ConflictError, InputError, NotFoundError
from tests.storage.databases import database_url  # noqa: F401
from tests.storage.samples import ACME, add, catalogue, full_unit, unit  # noqa: F401

# ruff: noqa: F811

A = unit("a", mass=1.0)
B = unit("b", mass=2.0)
C = unit("c", mass=3.0)


def test_a_plan_shows_the_change_and_applying_it_makes_one_revision(catalogue):
    add(catalogue, A, B, C)
    heavier = replace(A, mass=1.5)
    new = full_unit()
    assert plan(catalogue, [heavier, B, new]).removed == []
    changes = plan(catalogue, [heavier, B, new], [ACME], replace_series=["acme"])
    assert (changes.added, changes.removed, changes.unchanged) == ([new], [C], 1)
    assert changes.changed[0].differences == [("mass", 1.0, 1.5)]
    assert json.loads(json.dumps(changes.to_json("zh")))["series_changed"][0]["name"] == "示例变速器"
    assert catalogue.revision() == 1

    revision = apply(catalogue, changes, "王工", "New list")
    assert (revision.number, revision.added, revision.changed, revision.removed) == (2, 1, 1, 1)
    assert history(catalogue, limit=1) == [revision]
    assert abs(datetime.now(UTC) - revision.made_at) < timedelta(hours=0.25)
    assert catalogue.ratings() == [heavier, B, new]
    assert catalogue.ratings(revision=1) == [A, B, C]
    assert add(catalogue, heavier, B) is None
    assert catalogue.revision() == 2


def test_identity_holds_with_unknown_values_and_whole_numbers(catalogue):
    add(catalogue, unit("a"), unit("a", motor_kw=3), unit("a", ratio=3), unit("a", poles=3))
    revision = add(catalogue, unit("a", mass=1), unit("a", motor_kw=3.0, mass=1))
    assert (revision.added, revision.changed, len(catalogue.ratings())) == (0, 2, 4)


def test_what_cannot_be_stored_is_refused_by_field(catalogue):
    for ratings, words in (
        ([unit("a", note="x\0y")], "note: in 'AC a', holds a NUL"),
        ([unit("a", source="\udc80")], "source: .*cannot be stored"),
        ([unit("a", variant="v" * 201)], "variant: .*201 characters; the limit is 200"),
        ([unit(" ")], "model: .*must not be empty"),
        ([unit("a", torque_at_min=float("nan"))], "torque_at_min: .*finite"),
        ([unit("a", mass=10**400)], "mass: .*finite"),
        ([unit("a", points=((1, float("inf")),))], "points: .*finite"),
        ([unit("a", poles=2**40)], "poles: .*whole number"),
        ([A, A], "given twice"),
        ([A, unit("b", family="v-belt")], "A series has one family"),
    ):
        with pytest.raises(InputError, match=words):
            add(catalogue, *ratings)
    with pytest.raises(InputError, match=r"standard: .*NUL"):
        add(catalogue, series=[replace(ACME, standard="\0")])
    with pytest.raises(InputError, match=r"message: .*NUL"):
        apply(catalogue, plan(catalogue, [A]), message="\0")
    assert catalogue.revision() == 0


def test_the_longest_allowed_text_fits_both_databases(catalogue):
    pick = random.Random(1).randrange
    longest = replace(
        A, **{f: "".join(chr(pick(0x20000, 0x2A000)) for _ in range(n)) for f, n in TEXT_LIMITS.items()}
    )
    # One character that normalises to eighteen.
    swelling = unit("b", designation="".join(chr(pick(0x3300, 0x3358)) for _ in range(500)))
    add(catalogue, longest, swelling)
    assert catalogue.find(longest.designation) == [longest]
    assert catalogue.find(swelling.designation) == [swelling]


def test_of_two_people_editing_one_unit_the_second_is_told(catalogue):
    add(catalogue, A, B)
    a, b = (entry.id for entry in catalogue.entries())
    first, second = (plan_edit(catalogue, a, replace(A, mass=mass)) for mass in (5.0, 6.0))
    other = plan_edit(catalogue, b, replace(B, mass=7.0))
    apply(catalogue, first)
    with pytest.raises(ConflictError, match="'AC a' was changed by someone else"):
        apply(catalogue, second)
    with pytest.raises(ConflictError):
        plan_edit(catalogue, a, replace(A, mass=6.0))
    with pytest.raises(ConflictError, match="now at revision 2, not 1"):
        apply(catalogue, other, expected_revision=1)
    apply(catalogue, other)
    assert [rating.mass for rating in catalogue.ratings()] == [5, 7]


def test_overlapping_plans_cannot_duplicate_or_orphan_a_unit(catalogue):
    add(catalogue, A)
    adding = plan(catalogue, [B])
    retiring = plan_retire(catalogue, "acme")
    apply(catalogue, adding)
    for stale in (adding, retiring):
        with pytest.raises(ConflictError):
            apply(catalogue, stale)
    assert catalogue.ratings() == [A, B]
    adding = plan(catalogue, [C])
    apply(catalogue, plan_retire(catalogue, "acme"))
    with pytest.raises(ConflictError):
        apply(catalogue, adding)
    assert (catalogue.ratings(), catalogue.revision()) == ([], 3)


def test_an_edit_may_change_the_key_but_not_take_another_units(catalogue):
    add(catalogue, A, B)
    row_id = catalogue.entries()[0].id
    with pytest.raises(InputError, match="'AC b' already has"):
        plan_edit(catalogue, row_id, replace(A, model="b"))
    motorised = replace(A, motor_kw=1.5)
    apply(catalogue, plan_edit(catalogue, row_id, motorised))
    assert catalogue.ratings() == [motorised, B]
    for asked in ("AC a", motorised):
        events = unit_history(catalogue, asked)
        assert [(e.before, e.after) for e in events] == [(A, motorised), (None, A)]


def test_retire_a_unit_a_model_and_a_series(catalogue):
    upright = replace(B, variant="V", designation="AC b V")
    add(catalogue, A, B, upright, C, unit("x", "other"), series=[ACME])
    for wrong in ({"series": "acne"}, {"series": "acme", "model": "z"}, {"designation": "AC"}):
        with pytest.raises(NotFoundError):
            plan_retire(catalogue, **wrong)
    assert plan_retire(catalogue, "acme", "B").removed == [B, upright]
    apply(catalogue, plan_retire(catalogue, designation="ac a"), "Li")
    apply(catalogue, plan_retire(catalogue, "acme"))
    assert (list(catalogue.series()), len(catalogue.ratings())) == (["other"], 1)
    retired, _ = unit_history(catalogue, "AC a")
    assert (retired.revision.author, retired.revision.kind, retired.after) == ("Li", "retire", None)
    assert [r.number for r in history(catalogue, "acme")] == [3, 2, 1]
    assert [r.number for r in history(catalogue, "other")] == [1]
    add(catalogue, A)
    assert catalogue.series()["acme"] == ACME


def test_revert_is_a_new_revision_and_can_keep_to_one_series(catalogue):
    add(catalogue, A, B, series=[ACME])
    apply(catalogue, plan_retire(catalogue, designation="AC a"))
    add(catalogue, unit("x", "other"))
    assert apply(catalogue, plan_revert(catalogue, 1, "acme")).number == 4
    assert catalogue.ratings() == [A, B, unit("x", "other")]
    assert not diff(catalogue, 1, 4, "acme")
    apply(catalogue, plan_revert(catalogue, 1))
    assert catalogue.series() == {"acme": ACME}
    assert apply(catalogue, plan_revert(catalogue, 1)) is None
    for missing in (0, -1, 6):
        with pytest.raises(NotFoundError):
            plan_revert(catalogue, missing)


def test_random_changes_agree_with_a_list_of_dictionaries(catalogue):
    chance = random.Random(7)
    states = [{}]
    for _ in range(25):
        if len(states) > 1 and chance.random() < 0.3:
            to = chance.randrange(1, len(states))
            state = states[to]
            changes = plan_revert(catalogue, to)
        else:
            given = {m: unit(m, mass=chance.choice([None, 1.0, 2.0])) for m in chance.sample("abcdef", 3)}
            whole = chance.random() < 0.5
            state = given if whole else states[-1] | given
            changes = plan(catalogue, given.values(), replace_series=["acme"] * whole)
        assert (apply(catalogue, changes) is None) == (state == states[-1])
        states += [state] * (state != states[-1])
    for number, new in enumerate(states):
        assert {r.model: r for r in catalogue.ratings(revision=number)} == new
        other = chance.randrange(len(states))
        old = states[other]
        changes = diff(catalogue, other, number)
        assert {r.model for r in changes.added} == new.keys() - old.keys()
        assert {r.model for r in changes.removed} == old.keys() - new.keys()
        assert {c.after.model for c in changes.changed} == {m for m in old.keys() & new if old[m] != new[m]}
        assert changes.unchanged == sum(old.get(m) == new[m] for m in new)
