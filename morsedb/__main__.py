"""The ``morsedb`` executable, which is also ``python -m morsedb``."""

import gc
import os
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
    except SystemExit as end:
        _leave_stragglers(end.code)
        raise
    finally:
        gc.freeze()


def _leave_stragglers(status: object) -> None:
    """End at once rather than wait for a computation that was given up inside a library."""
    from morsedb.watchdog import stragglers

    if stragglers():
        sys.stdout.flush()
        os._exit(status if isinstance(status, int) else int(bool(status)))


if __name__ == "__main__":
    run()
