"""Install the package, with its documentation, where the user's Macaulay2 looks for packages."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from morsedb import Catalog, MorsedbError
from morsedb.macaulay2.answering import expression
from morsedb.version import __version__

NAME = "MorseDB"
_FOLDER = Path(__file__).parent


def install(program: str = "M2") -> None:
    """Have Macaulay2 install a copy of the package that calls this very installation of morsedb."""
    if (executable := shutil.which(program)) is None:
        raise MorsedbError(f"Macaulay2 was not found as {program}; give its path with --program")
    with tempfile.TemporaryDirectory(prefix="morsedb-") as name:
        folder = Path(name)
        shutil.copytree(_FOLDER / NAME, folder / NAME)
        source = (_FOLDER / f"{NAME}.m2").read_text("utf-8")
        command = shlex.join([sys.executable, "-m", "morsedb"])
        source = source.replace('"@COMMAND@"', expression(command))
        (folder / f"{NAME}.m2").write_text(source.replace("@VERSION@", __version__), "utf-8")
        # Macaulay2 runs the manual's examples, which must not land in the user's catalog.
        Catalog(folder / "examples.db", empty=True, command="init").open().close()
        script = f'installPackage("{NAME}", FileName => "{NAME}.m2", MakeInfo => false); exit 0'
        done = subprocess.run(
            [executable, "--silent", "--stop", "--no-readline", "-e", script],
            cwd=folder,
            env=os.environ | {"MORSEDB": str(folder / "examples.db")},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
    if done.returncode:
        said = done.stderr.decode(errors="replace")[-1500:]
        raise MorsedbError(f"Macaulay2 could not install the package:\n{said}")
