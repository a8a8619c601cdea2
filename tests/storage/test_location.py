from urllib.parse import quote

import pytest
from sqlalchemy import make_url

from drivesel.errors import InputError
from drivesel.storage import open_database, schema
from drivesel.storage.location import locate


@pytest.mark.parametrize(
    ("servers", "query"),
    [
        ("one:5432,two:5433", {"host": "one,two", "port": "5432,5433"}),
        ("one,two", {"host": "one,two"}),
        ("[::1]:5433,two", {"host": "::1,two", "port": "5433,"}),
        ("%2Fvar%2Frun%2Fpostgresql", {"host": "/var/run/postgresql"}),
    ],
)
def test_servers_as_libpq_lists_them(servers, query):
    location = locate(f"postgresql://ann:se%2Cret@{servers}/sales?sslmode=require")
    url = location.url
    assert (url.username, url.password, url.host, url.database) == ("ann", "se,ret", None, "sales")
    assert url.query == query | {"sslmode": "require"}
    assert query["host"] in str(location) and "ret" not in str(location)


def test_a_password_that_looks_like_a_list_is_never_shown():
    with pytest.raises(InputError) as refusal:
        locate("postgresql://ann:se,cr/et@one:5432,two:5433/sales")
    assert "se,cr" not in str(refusal.value)


@pytest.mark.parametrize(
    "form",
    ["{host}:{port}/{name}", "{gone}:{port},{host}:{port}/{name}", "/{name}?host={gone},{host}&port={port}"],
)
def test_the_first_server_that_answers_is_used(postgres_url, tmp_path, form):
    url = make_url(postgres_url)
    host = url.host or url.query["host"]
    port = url.port or url.query.get("port", 5432)
    user = f"{url.username}:{quote(url.password or '', safe='')}"
    servers = form.format(
        host=quote(host, safe=""), gone=quote(str(tmp_path), safe=""), port=port, name=url.database
    )
    assert open_database(f"postgresql://{user}@{servers}").version() == schema.head()
