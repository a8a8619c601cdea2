"""Puts the application together."""

import importlib
import pkgutil
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager, suppress
from importlib.metadata import version

from anyio import to_thread
from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException

from drivesel.core.errors import DriveselError
from drivesel.duty import Duty
from drivesel.selection import select
from drivesel.storage import open_database
from drivesel.web import api, assets, background, pages
from drivesel.web.failures import respond_to
from drivesel.web.guard import Guard
from drivesel.web.settings import Settings


def _routes() -> list[APIRoute]:
    """Gather the routes of every module in pages/ and api/. A fixed name wins over a `{name}`."""
    routes = []
    for package in (pages, api):
        for listed in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
            module = importlib.import_module(listed.name)
            if hasattr(module, "router"):
                routes += module.router.routes
    for route in routes:
        # Only the API's routes have tags. The pages stay out of the OpenAPI document.
        if not route.tags:
            route.include_in_schema = False
    # "~" sorts after every letter, so /units/new is tried before /units/{unit_id}.
    return sorted(routes, key=lambda route: route.path.replace("{", "~").split("/"))


ROUTES = _routes()


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    """Warm the server up before it answers, and stop the background processes when it ends."""
    to_thread.current_default_thread_limiter().total_tokens = background.THREADS
    db = app.state.settings.db
    with ExitStack() as while_serving:
        with suppress(DriveselError):
            while_serving.enter_context(open_database(db).held_open())
            # Compile the rules and index the catalogue now, not while the first visitor waits.
            await to_thread.run_sync(select, Duty(speed_min=200, speed_max=900, torque=5), db)
        yield
        background.stop()


def create_app(settings: Settings | None = None) -> FastAPI:
    app = FastAPI(title="drivesel", version=version("drivesel"), openapi_url=None, lifespan=_lifespan)
    app.state.settings = settings or Settings()
    app.router.routes += [*ROUTES, *assets.ROUTES]
    for kind in (DriveselError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, respond_to)
    app.add_middleware(Guard, settings=app.state.settings)
    return app


def app_from_environment() -> FastAPI:
    """Make the application in one of uvicorn's workers, with the settings of `drivesel serve`."""
    return create_app(Settings.from_environment())
