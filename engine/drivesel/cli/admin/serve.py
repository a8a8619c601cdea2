"""`drivesel serve` runs the web application and the HTTP API."""

import argparse
import json
import os
import socket

from drivesel.core.errors import InputError
from drivesel.core.text import tr

MOST_WORKERS = 64


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: 127.0.0.1)")
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes a free one"
    )
    parser.add_argument("--workers", type=int, default=1, metavar="N", help="server processes (default: 1)")
    summary = "a name by which people reach this server; may be repeated"
    parser.add_argument("--allow-host", action="append", default=[], metavar="NAME", help=summary)
    parser.add_argument("--access-log", action="store_true", help="log every request")


def _usable_port(host: str, port: int) -> int:
    """Return the port to serve on, which for 0 is any free one.

    It is bound once here, as uvicorn reports a taken port only in its log.
    """
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.create_server((host, port), family=family) as probe:
            return probe.getsockname()[1]
    except (OSError, TypeError, ValueError) as error:
        message = tr("cannot listen on {host}, port {port}: {cause}. Try another --port or --host.")
        # Python adds "(while attempting to bind on address …)", which the message already says.
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(message.format(host=host, port=port, cause=cause)) from None


def _require_within(flag: str, value: int, low: int, high: int) -> None:
    if not low <= value <= high:
        message = tr("must be from {low} to {high}.")
        raise InputError(message.format(low=low, high=high), flag)


def run(args: argparse.Namespace) -> int:
    _require_within("--port", args.port, 0, 65535)
    _require_within("--workers", args.workers, 1, MOST_WORKERS)

    import uvicorn

    from drivesel.accounts.users import has_accounts
    from drivesel.catalogue.db.reading import open_catalogue
    from drivesel.inference.audit import require_sound
    from drivesel.inference.rulebook import load_rulebook
    from drivesel.storage import open_database
    from drivesel.web.settings import NEEDS_ACCOUNT, Settings

    settings = Settings(args.db, args.host, tuple(args.allow_host), args.lang)
    if settings.is_shared and not has_accounts(args.db):
        raise InputError(NEEDS_ACCOUNT, "--allow-host" if args.allow_host else "--host")
    # A broken database or house rule stops the start, and is not left for the first visitor to find.
    open_catalogue(args.db)
    require_sound(load_rulebook(None, open_database(args.db)))
    port = _usable_port(args.host, args.port)
    url = f"http://{settings.reachable_name}:{port}/"
    line = tr("Serving {url} (Ctrl+C stops it)").format(url=url)
    print(json.dumps({"url": url}) if args.json else line.get(args.lang), flush=True)
    os.environ.update(settings.to_environment())
    uvicorn.run(
        "drivesel.web.app:app_from_environment",
        factory=True,
        host=args.host,
        port=port,
        workers=args.workers,
        log_level="info" if args.access_log else "warning",
        server_header=False,
        ws="none",
        timeout_graceful_shutdown=10,
    )
    return 0
