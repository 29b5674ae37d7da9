"""A real ``morsedb serve`` process on loopback, and what its pages say."""

import signal
from contextlib import contextmanager
from html.parser import HTMLParser

import httpx

from programs import require

HOSTILE = "<script>window.ran = true</script>\"'><img src=x onerror='window.ran = true'>"
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def launch(playwright):
    return playwright.chromium.launch(executable_path=require("chromium"), args=_QUIET)


@contextmanager
def served(morse, *flags, failure=None):
    """A client for the catalog's pages. The server must stop cleanly, with no traceback."""
    with morse.start("serve", "--port", 0, *flags) as server:
        try:
            address = server.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:"), server.stderr.read()
            options = {"follow_redirects": True, "trust_env": False, "timeout": 60}
            with httpx.Client(base_url=address, **options) as client:
                yield client
        finally:
            server.send_signal(signal.SIGINT)
            errors = server.communicate(timeout=60)[1]
    assert server.returncode == 0, errors
    assert "Traceback" not in errors
    assert failure in errors if failure else "failed" not in errors


class Reading(HTMLParser):
    """A page's text, links, and blocks to paste."""

    def __init__(self, response, status=200):
        super().__init__()
        assert response.status_code == status, response.text
        self.links, self.blocks, self._pieces, self._tag = [], [], [], None
        self.feed(response.text)
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self._tag = tag
        if tag == "a":
            self.links.append(dict(attributes)["href"])
        if tag in ("td", "th"):
            self._pieces.append(" ")

    def handle_endtag(self, tag):
        self._tag = None

    def handle_data(self, data):
        self._pieces.append(data)
        if self._tag == "pre":
            self.blocks.append(data)

    def commands(self, name):
        lines = (line for block in self.blocks for line in block.splitlines())
        return [line for line in lines if line.startswith(f"morsedb {name} ")]
