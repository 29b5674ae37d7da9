"""Scripts and transcripts of Macaulay2, Singular, Sage, Oscar, CoCoA, Magma and Frobby.

A script is cut into statements by the rules of its language. Those that declare rings and build
monomial ideals are followed on paper, with names substituted; no code is ever run.
"""

import re

from morsedb.formats.reading.scripts.harvest import Harvest
from morsedb.formats.reading.scripts.languages import language_of
from morsedb.formats.reading.scripts.printed import Printed, printed_ideals
from morsedb.formats.reading.scripts.session import Session
from morsedb.formats.reading.scripts.statements import Statement, has_prompts, statements

_TYPOGRAPHY = str.maketrans("“”„‘’\xa0−", '"""\'\' -')
_FENCE = re.compile(r" *+(?:```|~~~|\\(?:begin|end)\{)")
_OUTPUT = re.compile(r" *+o++[0-9]++ [=:]")
_ERROR = re.compile(r"stdio:[0-9].* error| ++\? |ERROR: |(?:Name|Syntax)Error|User error")


def read_script(lines: list[str], variables: str | None) -> Harvest:
    """The ideals of a script.

    >>> script = ["R = ZZ/2[a..c]", "f = a*b", "I = ideal(f, c^2) -- two", "betti res I"]
    >>> [(str(entry.ideal), entry.characteristic) for entry in read_script(script, None).items()]
    [('a*b, c^2', 2)]
    """
    lines = ["" if _FENCE.match(s) else s.translate(_TYPOGRAPHY).expandtabs() for s in lines]
    language = language_of("\n".join(lines))
    outputs = list(printed_ideals(lines))
    shown = {place for output in outputs for place in output.lines}
    shown.update(place for place, line in enumerate(lines) if _OUTPUT.match(line))
    errors = [place for place, line in enumerate(lines) if _ERROR.match(line)]
    shown.update(errors)
    code = "\n".join("" if place in shown else line for place, line in enumerate(lines))
    session = Session(language, variables, bool(shown) or has_prompts(code, language))
    events: list[Statement | Printed | int] = [*statements(code, language), *outputs, *errors]
    for event in sorted(events, key=_line):
        if isinstance(event, Printed):
            session.see(event)
        elif isinstance(event, int):
            session.harvest.reject()
        else:
            session.follow(event)
    return session.harvest


def _line(event: Statement | Printed | int) -> int:
    if isinstance(event, int):
        return event + 1
    return event.lines.start + 1 if isinstance(event, Printed) else event.line
