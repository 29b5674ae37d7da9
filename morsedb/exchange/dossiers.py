"""Sort incoming facts by ideal, pass over those already known, and validate the rest."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TypeAlias

from morsedb.algebra.betti import Betti
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.isomorphism import Permutation
from morsedb.algebra.lattice import Lattice
from morsedb.errors import InputError
from morsedb.exchange import fields as f
from morsedb.exchange.fields import Fields, expect, fields_of
from morsedb.exchange.reading import RESULTS, ResultReader
from morsedb.exchange.result_facts import Fact
from morsedb.families.registry import FAMILIES, Origin
from morsedb.formats.reading import read_entries, read_ideal
from morsedb.store.entries import CENSUSES
from morsedb.store.findings import Finding
from morsedb.store.labels import LABEL, label_of
from morsedb.store.records import Note
from morsedb.store.runs import Run

Placed: TypeAlias = tuple[str, Fact]
"""A fact, after the words that say where it stands."""

_GENERAL = ("collection", "enumeration")
_OPENINGS = ("ideal", "lattice")
_RECORDS = ("name", "origin", "membership", "tag", "note")
_KINDS = (*_GENERAL, *_OPENINGS, "isomorphism", *_RECORDS, *RESULTS)


@dataclass
class Dossier:
    """What comes in about one ideal. Its findings are on the ideal's own generators."""

    label: str
    ideal: Ideal
    run: Run | None
    """None for an ideal that only stands in for its lattice, and is not stored."""
    isomorphism: tuple[str, Permutation] | None = None
    """Another ideal's label, and the generator there that each one here corresponds to."""
    names: list[str] = field(default_factory=list)
    origins: list[Origin] = field(default_factory=list)
    collections: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    findings: list[tuple[Finding, Run]] = field(default_factory=list)
    betti: Betti | None = None
    """The sender's Betti numbers, new or not, for checking the findings against."""

    @cached_property
    def reader(self) -> ResultReader:
        return ResultReader(self.ideal)

    def __str__(self) -> str:
        generators = str(self.ideal)
        return f"{self.label} ({generators[:60]}{'...' * (len(generators) > 60)})"


class Delivery:
    """The incoming facts that a catalog with its own facts may lack."""

    def __init__(self, incoming: Iterable[Placed], own: Iterable[Fact]) -> None:
        self.dossiers: dict[str, Dossier] = {}
        self.descriptions: dict[str, str | None] = {}
        self.enumerations: dict[tuple[str, int], Run] = {}
        self._about: defaultdict[str | None, list[Placed]] = defaultdict(list)
        for where, fact in incoming:
            self._about[_subject(where, fact)].append((where, fact))
        known = defaultdict(list)
        for fact in own:
            known[fact.get("ideal")].append(_without_run(fact))
        for label, placed in self._about.items():
            for where, fact in _news(placed, known[label]):
                dossier = None if label is None else self._dossier(label, where)
                with fields_of(where, fact) as fields:
                    self._read(fact["fact"], fields, dossier)
        for dossier in self.dossiers.values():
            for where, fact in self._about[dossier.label]:
                if fact["fact"] == "betti" and dossier.findings and not dossier.betti:
                    with fields_of(where, _without_run(fact)) as fields:
                        dossier.betti = dossier.reader.betti(fields)

    def _dossier(self, label: str, wanted_at: str) -> Dossier:
        if label not in self.dossiers:
            openings = [each for each in self._about.get(label, ()) if each[1]["fact"] in _OPENINGS]
            if not openings:
                raise InputError(f"{wanted_at}: no line gives the generators of {label:.40}")
            where, first = openings[0]
            for other, fact in openings[1:]:
                if _without_run(fact) != _without_run(first):
                    raise InputError(
                        f"{where} and {other} spell {label:.40} in two ways; import the exports"
                        " that they come from one by one"
                    )
            with fields_of(where, first) as fields:
                self.dossiers[label] = _opened(label, fields, first["fact"] == "ideal")
        return self.dossiers[label]

    def _read(self, kind: str, fields: Fields, dossier: Dossier | None) -> None:
        if dossier is None:
            self._read_general(kind, fields)
        elif kind in _OPENINGS:
            fields.left.clear()
        elif kind in RESULTS:
            finding = RESULTS[kind](dossier.reader, fields)
            dossier.findings.append((finding, fields.take("run", f.run)))
            dossier.betti = finding if isinstance(finding, Betti) else dossier.betti
        elif dossier.run is None:
            raise InputError("a lattice has results only")
        elif kind == "isomorphism":
            onto = self._dossier(fields.take("onto", f.text), "in 'onto'")
            image = fields.take("images", onto.reader.order)
            lattice = Lattice.of(dossier.ideal)
            fits = len(image) == lattice.size and lattice.relabel(image) == Lattice.of(onto.ideal)
            if not fits:
                raise InputError("this is not an isomorphism of lcm lattices")
            dossier.isomorphism = onto.label, image
        else:
            _read_record(kind, fields, dossier)

    def _read_general(self, kind: str, fields: Fields) -> None:
        if kind == "collection":
            self.descriptions[fields.take("name", f.word)] = fields.optional("description", f.text)
        else:
            family = fields.take("family", f.one_of(CENSUSES))
            size = fields.take("size", lambda value: f.whole(value, *CENSUSES[family].bounds))
            self.enumerations[family, size] = fields.take("run", f.run)


def _subject(where: str, fact: Fact) -> str | None:
    """The label of the ideal that a fact is about."""
    kind, label = fact.get("fact"), fact.get("ideal")
    if kind in _KINDS and (label is None if kind in _GENERAL else isinstance(label, str)):
        return label
    with fields_of(where, fact) as fields:
        fields.take("fact", f.one_of(_KINDS))
        raise InputError("the field 'ideal' is missing, misplaced or not a label")


def _without_run(fact: Fact) -> Fact:
    return {name: value for name, value in fact.items() if name != "run"}


def _news(placed: Sequence[Placed], known: Sequence[Fact]) -> list[Placed]:
    """A result numbers the generators, so it is known only if they are spelled alike."""
    news = [each for each in placed if _without_run(each[1]) not in known]
    if any(fact["fact"] in _OPENINGS for _, fact in news):
        return [each for each in placed if each[1]["fact"] in RESULTS or each in news]
    return news


def _opened(label: str, fields: Fields, is_stored: bool) -> Dossier:
    variables = fields.take("variables", f.variables)
    ideal = fields.take("generators", lambda value: f.ideal(variables, value))
    expect(label == label_of(ideal), label, "the label of these generators")
    return Dossier(label, ideal, fields.take("run", f.run) if is_stored else None)


def _read_record(kind: str, fields: Fields, dossier: Dossier) -> None:
    match kind:
        case "name":
            name = fields.take("name", f.word)
            expect(not LABEL.fullmatch(name), name, "a name, since it would be taken for a label")
            dossier.names.append(name)
        case "origin":
            family = fields.take("family", f.one_of([each.name for each in FAMILIES]))
            dossier.origins.append(_origin(family, fields.take("member", f.text), dossier.label))
        case "membership":
            dossier.collections.append(fields.take("collection", f.word))
        case "tag":
            dossier.tags.append(fields.take("tag", f.word))
        case "note":
            written_at, author = fields.take("written_at", f.time), fields.take("author", f.text)
            text, citation = fields.take("text", f.text), fields.optional("citation", f.text)
            dossier.notes.append(Note(written_at, author, text, citation))


def _origin(family: str, member: str, label: str) -> Origin:
    """Build the member again, since searches by family and claims of completeness rest on it."""
    entry = read_ideal(member)
    origin = entry.origin
    if origin is None or origin.member != member or label_of(entry.ideal) != label:
        raise InputError(f"{member!r:.60} does not name this ideal")
    if family in CENSUSES:
        belongs = member in _census(family, origin.graph.size if origin.graph else len(entry.ideal))
    else:
        belongs = (family, origin.family) in ((family, family), ("sparse6", "graph6"))
    expect(belongs, member, f"a member of {family}")
    return Origin(family, member, origin.graph)


@cache
def _census(family: str, size: int) -> set[str]:
    return {entry.origin.member for entry in read_entries(f"{family}:{size}") if entry.origin}
