"""Holds how the server was started. Workers get these settings through the environment."""

import ipaddress
import json
import os
import socket
from dataclasses import asdict, dataclass

from drivesel.core.text import tr

_VARIABLE = "DRIVESEL_SERVE_SETTINGS"

NEEDS_ACCOUNT = tr(
    "With no accounts the server answers only on this computer. Make one first: "
    "drivesel user add NAME --role admin"
)


def _ip_address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def is_loopback(name: str) -> bool:
    address = _ip_address(name)
    return address.is_loopback if address else name.lower() == "localhost"


def without_port(host: str) -> str:
    """Return the name or address in a Host header, in lower case.

    >>> without_port("Drives.example:8000"), without_port("[::1]:8000"), without_port("[::1]")
    ('drives.example', '::1', '::1')
    """
    name, colon, port = host.rpartition(":")
    has_port = colon and port.isdecimal()
    bare_host = name if has_port else host
    return bare_host.removeprefix("[").removesuffix("]").lower()


@dataclass(frozen=True)
class Settings:
    db: str | None = None
    host: str = "127.0.0.1"
    allowed_hosts: tuple[str, ...] = ()
    # For a visitor whose browser asks for neither language.
    lang: str = "en"

    @property
    def is_shared(self) -> bool:
        """Tell whether other computers can reach the server, directly or through a proxy."""
        names = [self.host, *map(without_port, self.allowed_hosts)]
        return not all(is_loopback(name) for name in names)

    @property
    def reachable_name(self) -> str:
        """Return the host as it is to be typed in a browser."""
        if self.host in ("", "0.0.0.0", "::"):
            return socket.gethostname()
        return f"[{self.host}]" if ":" in self.host else self.host

    def answers_to(self, host_header: str) -> bool:
        """Tell whether a Host header names this server.

        Another site can point its own name at this computer, so a name must be a known one. It cannot do so
        with an IP address, so a server that listens beyond this computer accepts any of those.
        """
        name = without_port(host_header)
        if is_loopback(name) or name in map(without_port, self.allowed_hosts):
            return True
        own_names = (self.host.lower(), socket.gethostname().lower())
        return not is_loopback(self.host) and (name in own_names or _ip_address(name) is not None)

    def to_environment(self) -> dict[str, str]:
        return {_VARIABLE: json.dumps(asdict(self))}

    @classmethod
    def from_environment(cls) -> "Settings":
        given = json.loads(os.environ.get(_VARIABLE, "{}"))
        given["allowed_hosts"] = tuple(given.get("allowed_hosts", ()))
        return cls(**given)
