"""The Macaulay2 package, installed and run in real Macaulay2."""

import os
import subprocess

from manual import ROOT, blocks
from programs import require


def test_it_installs_with_its_manual_and_passes_its_own_tests(morse, tmp_path, monkeypatch):
    program = require("M2")
    monkeypatch.setenv("HOME", str(tmp_path))
    morse("macaulay2")
    assert morse.rows("SELECT label FROM ideals") == []
    (session,) = blocks((ROOT / "docs" / "macaulay2.md").read_text(), "macaulay2")

    done = subprocess.run(
        [program, "--silent", "--stop", "--no-readline", "--no-prompts"],
        input=f'{session}\ncheck MorseDB\nprint help morseRanks\nprint "all done"',
        env=os.environ | {"MORSEDB": str(morse.path)},
        capture_output=True,
        text=True,
        timeout=900,
    )

    assert done.returncode == 0 and "all done" in done.stdout, done.stderr[-3000:]
    assert "without listing the cells" in " ".join(done.stdout.split())
    stored = morse.json("find", "--is", "bridge-minimal", "--not", "bridge-friendly")
    assert [each["label"] for each in stored] == ["4.fwsmweqw5g"]


def test_a_missing_macaulay2_is_named(morse, tmp_path):
    outcome = morse.attempt("macaulay2", "--program", tmp_path / "M2")
    assert outcome.status == 1 and "--program" in outcome.err
