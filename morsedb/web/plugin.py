"""The Datasette plugin: which function answers each address, and how its reply is sent."""

# mypy: allow-untyped-decorators

import asyncio
import logging
from collections.abc import Awaitable, Callable
from typing import Any, TypeAlias

from datasette import Response, hookimpl
from jinja2 import Environment

from morsedb.errors import InputError, MorsedbError
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS
from morsedb.morse.properties import ORDER_PROPERTIES, PROPERTIES
from morsedb.version import __version__
from morsedb.web import console
from morsedb.web.address import Address
from morsedb.web.home import home_page
from morsedb.web.ideal import ideal_page
from morsedb.web.markup import TEMPLATE_FILTERS
from morsedb.web.matching import MOST_SHOWN
from morsedb.web.search import search_download, search_page
from morsedb.web.site import SECONDS, Download, Page, Redirect, Reply, Site, error_page

log = logging.getLogger("morsedb")

View: TypeAlias = Callable[[Site, Address], Reply]


def _no_page(site: Site, address: Address) -> Page:
    return error_page("there is no page at this address", 404)


_LEFT_TO_DATASETTE = rf"static/|sql(/({'|'.join(console.SAVED_QUERIES)}))?(\.json)?$"
_VIEWS: dict[str, View] = {
    r"/$": home_page,
    r"/search$": search_page,
    r"/search\.(csv|json|svg|tex)$": search_download,
    r"/ideal/[^/]+$": ideal_page,
    # Datasette's other pages would show the internal tables, and promise more than is documented.
    rf"/(?!{_LEFT_TO_DATASETTE})": _no_page,
}


class Plugin:
    __name__ = "morsedb"

    def __init__(self, site: Site, datasette: Any) -> None:
        self._site = site
        self._datasette = datasette

    @hookimpl
    def register_routes(self) -> list[tuple[str, Callable[[Any], Awaitable[Any]]]]:
        pages = [(pattern, self._route(view)) for pattern, view in _VIEWS.items()]
        return [(r"/sql\.csv$", self._query_as_csv), *pages]

    @hookimpl
    def prepare_jinja2_environment(self, env: Environment) -> None:
        env.trim_blocks = env.lstrip_blocks = True
        env.filters.update(TEMPLATE_FILTERS)
        env.globals.update(
            Address=Address,
            command=self._site.command,
            view_columns=self._site.catalog.views,
            KINDS=KINDS,
            DEFAULT_KIND=BARILE_MACCHIA,
            PROPERTIES=PROPERTIES,
            ORDER_PROPERTIES=ORDER_PROPERTIES,
            SAVED_QUERIES=console.SAVED_QUERIES,
            MOST_SHOWN=MOST_SHOWN,
            SECONDS=f"{SECONDS:g}",
            VERSION=__version__,
        )

    @hookimpl
    def handle_exception(self, request: Any, exception: Exception) -> Awaitable[Any]:
        if isinstance(exception, MorsedbError):
            page = error_page(str(exception), 400 if isinstance(exception, InputError) else 503)
        elif isinstance(exception, console.FAILURES):
            page = console.failure_page(_address(request), exception)
        else:
            log.error("%s failed: %r", request.full_path, exception)
            page = error_page(f"this page failed: {exception!r}", 500)
        return self._respond(request, page)

    def _route(self, view: View) -> Callable[[Any], Awaitable[Any]]:
        async def answer(request: Any) -> Any:
            address = _address(request)
            # A form sends its blank fields too, and the address is easier to cite without them.
            if view is not _no_page and set(request.args) != set(address.values):
                return Response.redirect(address.link())
            return await self._respond(request, await asyncio.to_thread(view, self._site, address))

        return answer

    async def _query_as_csv(self, request: Any) -> Any:
        download = await console.csv_download(self._datasette.get_database(), _address(request))
        return await self._respond(request, download)

    async def _respond(self, request: Any, reply: Reply) -> Any:
        match reply:
            case Redirect(to):
                return Response.redirect(to)
            case Download(name, media_type, text):
                headers = {"content-disposition": f'attachment; filename="{name}"'}
                return Response(text, headers=headers, content_type=f"{media_type}; charset=utf-8")
            case Page(template, context, status):
                if status >= 400 and request.path.endswith(".json"):
                    return Response.json({"error": context["error"]}, status)
                context = context | {"address": _address(request)}
                html = await self._datasette.render_template(template, context, request)
                return Response.html(html, status)


def _address(request: Any) -> Address:
    return Address.of(request.path, request.query_string)
