"""The outside programs that read what morsedb writes."""

import os
import re
import shutil
import subprocess

import pytest


def require(name):
    """The program's path. Without it the test is skipped, except in CI, where it fails."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def macaulay2(script):
    """What Macaulay2 shows when a script is pasted at its prompt. Any error fails the test."""
    command = [require("M2"), "-q", "--silent", "--stop", "--no-readline", "--no-prompts"]
    done = subprocess.run(command, input=script, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout


def pdflatex(pieces, folder, document_class="article"):
    """Compile LaTeX with just the packages that its comments ask for, and return the PDF's path."""
    body = "\n\n".join(pieces)
    packages = "\n".join(sorted(set(re.findall(r"(?m)^% Needs (\\usepackage.*)", body))))
    preamble = f"\\documentclass{{{document_class}}}\n{packages}\n"
    document = f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n"
    (folder / "paper.tex").write_text(document, encoding="ascii")
    command = [require("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=300)
    log = (folder / "paper.log").read_text(encoding="latin-1")
    assert done.returncode == 0, log[-2000:]
    assert "Missing character" not in log
    return folder / "paper.pdf"
