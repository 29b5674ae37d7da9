"""Run the command line on one catalog: in this process for speed, or as a real process."""

import io
import json
import os
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

from morsedb.cli.main import main


def wait_until(condition, pause=0.001):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(pause)


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@dataclass
class Morsedb:
    path: Path

    def attempt(self, *arguments, stdin=b""):
        out, err = io.StringIO(), io.StringIO()
        status = 0
        with (
            patch.dict(os.environ, MORSEDB=str(self.path)),
            patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin))),
            redirect_stdout(out),
            redirect_stderr(err),
        ):
            try:
                main([str(argument) for argument in arguments])
            except SystemExit as stop:
                status = stop.code
        return Outcome(status, out.getvalue(), err.getvalue())

    def __call__(self, *arguments, stdin=b""):
        """Run a command that must succeed."""
        outcome = self.attempt(*arguments, stdin=stdin)
        assert outcome.status == 0, outcome.err
        return outcome

    def json(self, *arguments):
        return json.loads(self(*arguments, "--format", "json").out)

    def rows(self, query):
        return [tuple(row.values()) for row in self.json("sql", query)]

    def start(self, *arguments, **options):
        """Start a real process."""
        command = [sys.executable, "-m", "morsedb", *map(str, arguments), "--db", str(self.path)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen(command, **pipes | options)
