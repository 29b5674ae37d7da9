"""Where the migrations and the shipped collections are installed."""

from pathlib import Path


def resource(name: str) -> Path:
    """A wheel holds the folder inside the package; a checkout or editable install, beside it."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_dir() else package.parent / name
