"""``serve``: the catalog as web pages."""

import socket
from contextlib import suppress
from importlib.util import find_spec
from ipaddress import ip_address
from typing import Annotated

from typer import Option

from morsedb import Catalog
from morsedb.cli import options as o
from morsedb.cli.opening import catalog_for
from morsedb.cli.output import notice
from morsedb.errors import InputError, MorsedbError
from morsedb.formats.reading.source import quoted

Port = Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")]
Host = Annotated[str, Option(metavar="H", help="The address to listen on.")]


def serve_command(port: Port = 8001, host: Host = "127.0.0.1", db: o.Db = None) -> None:
    """Browse the catalog in a web browser. The pages only read it; Ctrl-C stops the server."""
    if find_spec("datasette") is None:
        raise MorsedbError(
            "'serve' needs the web extra; in morsedb's folder, run: pip install \".[web]\""
        )
    from morsedb.web.server import serve
    from morsedb.web.site import Site

    with _listener(host, port) as listener:
        # A missing or older catalog is created or upgraded first, as by any other command.
        with catalog_for("serve", db) as catalog:
            path = catalog.open().path.resolve()
        with Catalog(path, read_only=True) as catalog, suppress(KeyboardInterrupt):
            announce(*listener.getsockname()[:2])
            serve(Site(catalog, is_default=db is None), listener)


def announce(address: str, port: int) -> None:
    print(f"http://{f'[{address}]' if ':' in address else address}:{port}/", flush=True)
    notice("serving the catalog read-only; Ctrl-C stops")
    if not ip_address(address).is_loopback:
        notice(
            f"{address} is not a loopback address: whoever can reach it can read the whole"
            " catalog, notes included, with no password"
        )


def _listener(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
    except (OSError, UnicodeError):
        raise InputError(f"--host {quoted(host)} is not a known name or address") from None
    try:
        listener = socket.create_server(address, family=family)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0].lower()
        raise MorsedbError(
            f"cannot listen on {host}, port {port}: {cause}; choose another --port or --host"
        ) from None
    # Otherwise a page's last packet waits 40 ms for the one before it to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
