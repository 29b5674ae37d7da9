"""Following a script statement by statement, and keeping the ideals that it defines."""

import re
from contextlib import suppress

from morsedb.errors import InputError
from morsedb.formats.reading.generators import read_typed
from morsedb.formats.reading.members import is_family, select
from morsedb.formats.reading.result import BadLine, Reading
from morsedb.formats.reading.rings import QUOTIENT, TWO_RINGS, Ring, read_variables
from morsedb.formats.reading.scripts import vocabulary
from morsedb.formats.reading.scripts.assignments import Assignment, read_assignment
from morsedb.formats.reading.scripts.declarations import read_field, read_ring
from morsedb.formats.reading.scripts.grammar import NotUnderstoodError, parse
from morsedb.formats.reading.scripts.harvest import Harvest
from morsedb.formats.reading.scripts.languages import MACAULAY2, OSCAR, SINGULAR, Language
from morsedb.formats.reading.scripts.meaning import meaning
from morsedb.formats.reading.scripts.printed import Printed
from morsedb.formats.reading.scripts.scope import Scope
from morsedb.formats.reading.scripts.statements import Statement
from morsedb.formats.reading.scripts.values import ZERO, Entries, Faces, Unknown, Value, Written
from morsedb.formats.reading.source import plain, quoted

_OTHER_RING = re.compile(r"\w++ *+(?:/|\*\*)|newRing\b|.*(?:Algebra|Ring|quotient|quo)\b *+[(<]")
_FIELD = re.compile(r"\(?(?:QQ|ZZ?/|ZZ|RR|CC|GF|frac|\w*[Ff]ield|Rationals|Integer|Zmod|New)")
_TYPED = re.compile(r"[(\[{<]|(?:\w++\.)?\w*deal\b|[^(]*+,")
_SEVERAL_IDEALS = re.compile(r"ideal\s++\w++(?:\s*+,\s*+\w++)++")


class Session:
    def __init__(self, language: Language, variables: str | None, is_transcript: bool) -> None:
        self._declared = None if variables is None else read_variables(variables)
        self._scope = Scope(language, Ring(self._declared) if self._declared else None)
        self._is_transcript = is_transcript
        self._entries: dict[str, list[Value]] = {}  # of the ideals that Singular fills by index
        self._latest: Assignment | None = None
        self._output_is_news = True
        self.harvest = Harvest()

    def follow(self, statement: Statement) -> None:
        """Bind what a statement defines. What cannot be followed leaves its names unknown."""
        line, text = statement
        self._scope.used = set()
        self.harvest.begin(line)
        said = self._latest = read_assignment(text, self._scope.language)
        self._output_is_news = False
        try:
            if vocabulary.defines_function(text):
                self._scope.names.update(dict.fromkeys(said.names, Unknown("it is a function")))
            elif self._scope.language is SINGULAR and _SEVERAL_IDEALS.fullmatch(text):
                self._scope.names.update(dict.fromkeys(re.findall(r"\w++", text)[1:], ZERO))
            elif is_family(text):
                for entry in select(text).within_limits():
                    self.harvest.take(None, entry)
            elif not self._declares(said):
                self._assign(said, self._value(said))
        except InputError as error:
            self._give_up(said, text, error)

    def see(self, printed: Printed) -> None:
        """A printed ideal is news only where the statement before it could not be followed."""
        said, is_news = self._latest, self._output_is_news
        self._latest, self._output_is_news = None, True
        name = printed.name or (said.name if said and is_news else None)
        known = self._scope.names.get(printed.name or "")
        if printed.name and not (said and printed.name in vocabulary.words(said.value)):
            is_news = not (isinstance(known, Reading) and self.harvest.was_typed(printed.name))
        if not is_news or (not printed.is_ideal and (said or self.harvest.has_ideal)):
            return
        line = printed.lines.start + 1
        self.harvest.begin(line)
        self.harvest.forgive(name, is_answer=said is not None and not printed.name)
        try:
            entry = printed.read(self._scope)
        except InputError as error:
            self.harvest.refuse(BadLine(line, str(error)), name)
            return
        self.harvest.take(name, entry, self._scope.used if said else set(), is_printed=True)
        if name:
            self._scope.names[name] = entry

    def _declares(self, said: Assignment) -> bool:
        """Whether a statement declares a ring or a field, or returns to a ring."""
        scope, text = self._scope, plain(said.value).strip()
        if said.kind in ("use", "setring") and text.isidentifier():
            named = scope.names.get(text, scope.current)
            scope.current = named if isinstance(named, Ring | Unknown) else scope.current
            return True
        try:
            ring = self._ring(said, text)
        except InputError as error:
            scope.current = Unknown(str(error))
            scope.names.update(dict.fromkeys(said.names[:1], scope.current))
            self.harvest.doubt(str(error))
            return True
        if ring:
            self._enter(said, ring)
        elif said.name and _FIELD.match(text) and (field := read_field(text, scope)):
            scope.names[said.name] = field
            return True
        self._output_is_news = bool(ring)
        return bool(ring)

    def _ring(self, said: Assignment, text: str) -> Ring | None:
        scope = self._scope
        if said.kind == "vars":
            ring: Ring | None = Ring(read_variables(text))
        elif said.kind == "ring" and not text:
            ring = Ring(("x", "y", "z"), 32003)  # Singular's default
        elif said.kind == "qring":
            raise InputError(QUOTIENT)
        else:
            may_be_ring = said.kind in ("", "use", "ring")
            ring = read_ring(text, said.generators, scope) if may_be_ring else None
        if ring and self._declared not in (None, ring.variables):
            raise InputError(TWO_RINGS)
        if ring or (said.generators and read_field(text, scope)):
            return ring
        over_ring = isinstance(scope.names.get(re.split(r"[\s/*(]", text)[0]), Ring)
        switches = said.kind == "use" or (said.name and scope.language is MACAULAY2)
        if switches and _OTHER_RING.match(text) and (over_ring or text.startswith("newRing")):
            raise InputError(QUOTIENT if "/" in text else f"{quoted(text)} is no ring read here")
        if said.kind == "ring" or (said.generators and "Field" not in text):
            raise InputError(f"{quoted(text)} is no polynomial ring that is read here")
        return None

    def _enter(self, said: Assignment, ring: Ring) -> None:
        scope = self._scope
        scope.current = ring
        scope.names.update(dict.fromkeys(said.names[:1], ring))
        for variable in ring.variables:
            scope.names.pop(variable, None)
            if (stem := variable.rstrip("0123456789_(,)")) != said.name:
                scope.names.pop(stem, None)
        self.harvest.use_up(scope.used)
        aliases, variables = said.names[1:], [Written(name) for name in ring.variables]
        if len(aliases) == len(variables) and (len(aliases) > 1 or scope.language is not OSCAR):
            renamed = zip(aliases, variables, strict=True)
            scope.names.update({name: v for name, v in renamed if name != v.text})
        elif len(aliases) == 1 and "," not in ring.variables[0]:
            scope.names[aliases[0]] = list(variables)

    def _value(self, said: Assignment) -> Value:
        """What is not in the language may still be an ideal as one types it, or LaTeX."""
        scope, text = self._scope, plain(said.value).strip()
        try:
            return meaning(parse(text, scope.language), scope)
        except NotUnderstoodError:
            named = (scope.names.get(word) for word in vocabulary.words(text))
            is_typed = (said.kind == "ideal" or _TYPED.match(text)) and not re.search(
                r"\.\.|[:|]|=", text
            )
            if is_typed and all(isinstance(value, Ring | None) for value in named):
                with suppress(InputError):
                    entry = read_typed(text, None, scope.ring)
                    if said.name or "deal" in text or not (entry.notices or self._is_transcript):
                        return entry
            raise

    def _assign(self, said: Assignment, value: Value) -> None:
        scope, name = self._scope, said.name
        if len(said.names) > 1:
            if not isinstance(value, list) or len(value) != len(said.names):
                raise NotUnderstoodError("the names on the left do not match the right side")
            for each, part in zip(said.names, value, strict=True):
                scope.names[each] = part
                if isinstance(part, Reading):
                    self.harvest.take(each, part, scope.used - set(said.names))
            return
        is_declared = scope.language is SINGULAR and isinstance(
            scope.names.get(name or ""), Reading
        )
        if name and (said.kind == "ideal" or said.entry or (is_declared and not said.kind)):
            value = self._filled(name, said.entry, value)
        if said.in_place and isinstance(before := scope.names.get(name or ""), list | Faces):
            scope.names.update({each: value for each, was in scope.names.items() if was is before})
        if name:
            scope.names[name] = value
        self._output_is_news = not isinstance(value, Reading | Entries | list)
        is_list = isinstance(value, list) and bool(re.match(r"[(\[{]|[^(]*+,|append", said.value))
        if isinstance(value, Reading | Faces | Entries) or is_list:
            self.harvest.offer(name, value, scope, said.value, self._is_transcript)

    def _filled(self, name: str, index: str | None, value: Value) -> Reading:
        """Singular's ideal: a bare list of generators, which may be changed one at a time."""
        scope = self._scope
        entries: list[Value] = value if isinstance(value, list) else [value]
        if index:
            entries = self._entries.get(name, [Unknown("")])
            place = meaning(parse(index, scope.language), scope)
            scope.look_up(name)
            is_plain = all(isinstance(entry, Written | int) for entry in entries)
            if not (is_plain and isinstance(place, int) and 0 < place <= len(entries) + 1):
                raise NotUnderstoodError("an entry is changed in a way that is not followed")
            entries = [*entries[: place - 1], value, *entries[place:]]
        self._entries[name] = entries
        return scope.ideal(entries)

    def _give_up(self, said: Assignment, text: str, error: InputError) -> None:
        scope, harvest = self._scope, self.harvest
        is_report = vocabulary.is_report(said.value) and said.kind != "ideal"
        changed = {*said.names, *vocabulary.changed_names(text)} & scope.names.keys()
        spoilt = [name for name in changed if isinstance(scope.names[name], Reading | Faces)]
        mentioned = vocabulary.words(said.value)
        scope.used |= mentioned
        if is_report and not spoilt:
            harvest.report_on(mentioned, vocabulary.resolves(said.value))
            if inner := vocabulary.inner_ideal(said.value):
                try:
                    harvest.reserve(self._value(Assignment(inner)), scope)
                except InputError as cause_within:
                    harvest.doubt(str(cause_within), mentioned)
        elif spoilt or said.kind == "ideal" or self._is_about_ideals(said, text, error):
            for name in spoilt:
                harvest.withdraw(name, is_piece=name in mentioned or name not in said.names)
            harvest.refuse(BadLine(harvest.line, str(error)), said.name)
        elif vocabulary.may_make_graph(text) and any(
            isinstance(scope.names.get(word), Faces) for word in mentioned
        ):
            harvest.doubt(str(error), mentioned)
            harvest.skip(text)
        elif not self._is_transcript or any(map(harvest.holds, mentioned)) or "," in text:
            harvest.skip(text)
        self._output_is_news = not is_report
        cause = re.sub(r"^\S++ is not known: ", "", str(error))
        scope.names.update(dict.fromkeys({*changed, *said.names}, Unknown(cause)))

    def _is_about_ideals(self, said: Assignment, text: str, error: InputError) -> bool:
        """Whether a statement that failed was meant to define an ideal."""
        if vocabulary.may_make_ideal(text):
            return True
        is_arithmetic = not isinstance(error, NotUnderstoodError) or "^" in said.value
        first = re.split(r"[^\w]", said.value.lstrip("( "))[0]
        return is_arithmetic and self.harvest.holds(first)
