"""The runnable examples in the README and the docs."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from driver import Morsedb
from programs import require

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(text, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text)


def commands(text):
    """Each command of the console blocks, and the output shown under it."""
    steps = (step for block in blocks(text, "console") for step in re.split(r"(?m)^\$ ", block)[1:])
    return [tuple(step.split("\n", 1)) for step in steps]


def queries(text):
    """Each SQL block, and the text block right after it, if there is one."""
    return re.findall(r"(?ms)^```sql\n(.*?)^```\n(?:```text\n(.*?)^```$)?", text)


class Terminal:
    """Runs commands in the current folder; plain ones in this process, which is much quicker."""

    def __init__(self, path):
        self.morse = Morsedb(path)

    def run(self, command):
        if chosen := re.fullmatch(r"export MORSEDB=(\S+)", command):
            self.morse = Morsedb(Path(chosen[1]))
            return ""
        words = shlex.split(command)
        if words[0] == "morsedb" and not {"|", ">", "<", "&&", ";"} & set(words):
            outcome = self.morse.attempt(*words[1:])
            return outcome.out + outcome.err
        if words[0].startswith("nauty"):
            require(words[0])
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = os.environ | {"PATH": path, "MORSEDB": str(self.morse.path)}
        done = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
        return done.stdout + done.stderr
