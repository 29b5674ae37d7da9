"""``python -m morsedb`` is the same as ``morsedb``."""

from morsedb.cli.main import main

if __name__ == "__main__":
    main()
