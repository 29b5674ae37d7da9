"""The ``morsedb`` executable, which is also ``python -m morsedb``."""

import gc


def run() -> None:
    # Imports make many objects and no garbage; collecting among them is a quarter of start-up.
    gc.set_threshold(200_000)
    from morsedb.cli.main import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
