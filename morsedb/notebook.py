"""The hook by which a notebook typesets a result."""


class Typeset:
    """Something that a notebook shows as mathematics; `api.typesetting` says how."""

    def _repr_latex_(self) -> str | None:
        from morsedb.api.typesetting import typeset

        return typeset(self)
