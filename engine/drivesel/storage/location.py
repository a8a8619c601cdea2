"""Turns what the user gave as a database into a URL, and into a name that is safe to print."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from drivesel.core.errors import InputError
from drivesel.core.text import tr

_POSTGRES = ("postgres", "postgresql")
# A mistyped URL or a libpq keyword string must not become a file named after its password.
_MEANT_AS_URL = re.compile(r"://|^(postgres|postgresql|sqlite)(\+\w+)?:|\b(dbname|password)\s*=", re.I)
# This splits a URL around its servers, if those hold a comma or a %-escape.
_SERVERS = re.compile(r"(.*?://(?:[^@/]*@)?)([^@/?]*[,%][^@/?]*)((?:[/?][^@]*)?)")
# This takes an IPv6 address in brackets or else a host's name, and then any port.
_HOST_AND_PORT = re.compile(r"(?:\[([^\]]+)\]|([^:\[\]]*))(?::([0-9]*))?")

_BAD_LOCATION = tr(
    "must be the path of a SQLite file or a URL like postgresql://user:password@host:5432/name. "
    "In a password, write @ as %40 and / as %2F."
)


@dataclass(frozen=True)
class Location:
    """Says where a database is. Its `str` and `repr` hold no password."""

    url: URL
    # The SQLite file; None on PostgreSQL.
    path: Path | None

    def __str__(self) -> str:
        if self.path:
            return str(self.path)
        url = self.url
        server = {key: value for key, value in url.query.items() if key in ("host", "port")}
        bare = URL.create("postgresql", url.username, None, url.host, url.port, url.database, server)
        return unquote(bare.render_as_string())

    __repr__ = __str__


def locate(given: str | Path | None) -> Location:
    """Return the database that a path or URL names. None means DRIVESEL_DB, or else the data folder."""
    text = str(given or "").strip() or os.environ.get("DRIVESEL_DB", "").strip()
    if not text:
        from platformdirs import user_data_path

        return _file(user_data_path("drivesel", appauthor=False) / "drivesel.db")
    if "\0" in text or text == ":memory:":
        raise InputError(_BAD_LOCATION, "db")
    if not _MEANT_AS_URL.search(text):
        return _file(text)
    try:
        url = _parse(text)
    except (ArgumentError, ValueError):
        raise InputError(_BAD_LOCATION, "db") from None
    backend = url.get_backend_name().lower()
    if backend == "sqlite" and url.database and url.database != ":memory:":
        return _file(url.database)
    # An unescaped @ would leave the password's tail in the host or the name, which messages show.
    if backend not in _POSTGRES or text.count("@") > 1:
        raise InputError(_BAD_LOCATION, "db")
    return Location(url.set(drivername="postgresql+psycopg"), None)


def _parse(text: str) -> URL:
    """Parse a URL as libpq does, which also takes several servers, or a socket's folder with `%2F`.

    SQLAlchemy takes one plain host, so such servers are moved into the URL's query.
    """
    match = _SERVERS.fullmatch(text)
    if not match or text.lower().startswith("sqlite"):
        return make_url(text)
    scheme_and_user, servers, rest = match.groups()
    hosts = []
    ports = []
    for server in servers.split(","):
        parts = _HOST_AND_PORT.fullmatch(server)
        if not parts:
            raise ValueError(server)
        ipv6_address, name, port = parts.groups()
        hosts.append(unquote(ipv6_address or name))
        ports.append(port or "")
    query = {"host": ",".join(hosts)}
    if any(ports):
        query["port"] = ",".join(ports)
    url = make_url(scheme_and_user + rest)
    return url.set(query={**query, **url.query})


def _file(name: str | Path) -> Location:
    path = Path(os.path.realpath(os.path.expanduser(name)))
    return Location(URL.create("sqlite", database=str(path)), path)
