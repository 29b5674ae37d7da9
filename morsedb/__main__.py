"""The ``morsedb`` executable, which is also ``python -m morsedb``."""

import gc
import sys


def run() -> None:
    # Imports make many objects and no garbage; collecting among them is a quarter of start-up.
    gc.set_threshold(200_000)
    try:
        from morsedb.cli.main import main

        main()
    except KeyboardInterrupt:
        # A command that has begun reports for itself what it kept.
        sys.exit("interrupted")
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
