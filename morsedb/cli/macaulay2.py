"""``macaulay2``: install the Macaulay2 package, and answer its calls."""

import sys
from typing import Annotated

from typer import Option

import morsedb
from morsedb.cli.progress import progress
from morsedb.macaulay2 import answering

Program = Annotated[str, Option(metavar="PATH", help="Macaulay2's executable.")]
Answer = Annotated[bool, Option("--answer", hidden=True)]


def macaulay2_command(program: Program = "M2", answer: Answer = False) -> None:
    """Install the package MorseDB, with which Macaulay2 asks morsedb about its ideals."""
    if answer:
        request = sys.stdin.buffer.read().decode()
        print(answering.answer(request, lambda path: morsedb.Catalog(path, command="macaulay2")))
        return
    # Imported here, since an answer that needs no catalog should not load one.
    from morsedb.macaulay2.installing import NAME, install

    with progress("installing"):
        install(program)
    print(f'installed; in Macaulay2, type: needsPackage "{NAME}"')
