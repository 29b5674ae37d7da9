"""What a reader typed into the box, and how it was understood."""

from typing import NamedTuple

from morsedb import Catalog, Ideal


class Typed(NamedTuple):
    text: str
    variables: str | None
    ideal: Ideal
    notices: tuple[str, ...]
    label: str

    @classmethod
    def read(cls, catalog: Catalog, text: str, variables: str | None) -> "Typed":
        reading = catalog.read(text, variables=variables)
        label = catalog.ideal(reading.ideal).label
        return cls(text.strip(), variables, reading.ideal, reading.notices, label)
