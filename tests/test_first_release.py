"""What commit 0d2b18b printed and returned still comes out. New keys, columns and rows may join it.

That commit wrote ``first_release_answers.json``, which is never written again.
"""

import csv
import json
import re
from pathlib import Path

import pytest

import morsedb

RECORDED = json.loads((Path(__file__).parent / "fixtures/first_release_answers.json").read_text())


def as_released(new, old):
    """A JSON value without the keys that the old one lacks."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: as_released(new[key], old[key]) for key in old if key in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(as_released, new, old))
    if isinstance(new, str):
        # A reason may go on to name the graph that its sub-ideal is.
        return re.sub(r", an induced \S+", "", new)
    return new


def test_the_commands_print_what_they_printed(morse):
    for step in RECORDED["commands"]:
        arguments, old = step["arguments"], step["printed"]
        new = morse(*arguments).out
        if arguments[-1] == "json":
            assert as_released(json.loads(new), old) == old, arguments
            continue
        old = list(csv.reader(old.splitlines()))
        new = [as_released(row[: len(old[0])], old[0]) for row in csv.reader(new.splitlines())]
        # These two have a row for each property or item, and so gain rows at the end.
        assert (new[: len(old)] if arguments[0] in ("show", "matching") else new) == old, arguments


@pytest.mark.parametrize("call", RECORDED["python"])
def test_the_functions_return_what_they_returned(call):
    public = {name: getattr(morsedb, name) for name in morsedb.__all__}
    assert repr(eval(call, public)) == RECORDED["python"][call]
