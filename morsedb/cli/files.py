"""Files named on the command line, where a dash stands for a standard stream."""

import sys
from pathlib import Path

from morsedb.formats.writing.files import read_bytes, write_whole

STANDARD_STREAM = Path("-")


def source(path: Path) -> Path | bytes:
    """Give the path, or all of standard input."""
    return sys.stdin.buffer.read() if path == STANDARD_STREAM else path


def contents(path: Path) -> bytes:
    return sys.stdin.buffer.read() if path == STANDARD_STREAM else read_bytes(path)


def write_text(path: Path, text: str) -> None:
    if path == STANDARD_STREAM:
        sys.stdout.write(text)
    else:
        write_whole(path, [text])
