"""What people write about ideals: names, tags, collections and notes."""

import getpass
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select

from morsedb.errors import InputError
from morsedb.formats.reading.source import quoted
from morsedb.store import models as m
from morsedb.store.labels import LABEL
from morsedb.store.saving import add_rows


class Note(NamedTuple):
    written_at: str
    author: str
    text: str
    citation: str | None


@dataclass(frozen=True)
class Records:
    names: list[str]
    tags: list[str]
    collections: list[str]
    notes: list[Note]
    members: list[str]
    """The family members that this ideal is, such as ``cycle:9``."""


def checked(text: str, what: str) -> str:
    """A person's text, which must say something and be valid Unicode."""
    if not isinstance(text, str):
        raise InputError(f"the {what} must be text, not {text!r:.60}")
    if not text.strip():
        raise InputError(f"the {what} is empty")
    if "\0" in text or any("\ud800" <= character <= "\udfff" for character in text):
        raise InputError(f"the {what} {quoted(text)} is not valid text; check its encoding")
    return text


def default_author() -> str:
    """Name whoever is at the keyboard."""
    with suppress(KeyError, OSError):
        return os.environ.get("MORSEDB_AUTHOR") or getpass.getuser()
    return "unknown"


def records(connection: Connection, ideal_id: int) -> Records:
    names = select(m.NameRow.name).filter_by(ideal_id=ideal_id).order_by(m.NameRow.id)
    tags = select(m.TagRow.tag).filter_by(ideal_id=ideal_id)
    collections = select(m.CollectionRow.name).join(m.MembershipRow).filter_by(ideal_id=ideal_id)
    notes = select(m.NoteRow).filter_by(ideal_id=ideal_id).order_by(m.NoteRow.written_at)
    members = select(m.OriginRow.member).filter_by(ideal_id=ideal_id).distinct()
    return Records(
        names=list(connection.scalars(names)),
        tags=sorted(connection.scalars(tags)),
        collections=sorted(connection.scalars(collections)),
        notes=[Note(n.written_at, n.author, n.text, n.citation) for n in connection.execute(notes)],
        members=sorted(connection.scalars(members)),
    )


def add_names(connection: Connection, named: Iterable[tuple[int, str]]) -> None:
    """Name ideals. A name stands for one ideal, and cannot be taken for a label."""
    owners = dict(connection.execute(select(m.NameRow.name, m.NameRow.ideal_id)).all())
    rows = []
    for ideal_id, text in named:
        name = checked(text, "name").strip()
        if LABEL.fullmatch(name):
            raise InputError(f"the name {quoted(name)} would be taken for a label")
        if owners.setdefault(name, ideal_id) != ideal_id:
            label = connection.scalar(select(m.IdealRow.label).filter_by(id=owners[name]))
            raise InputError(f"the name {quoted(name)} already belongs to the ideal {label}")
        rows.append({"ideal_id": ideal_id, "name": name})
    add_rows(connection, m.NameRow, rows)


def add_tags(connection: Connection, ideal_id: int, tags: Iterable[str]) -> None:
    rows = ({"ideal_id": ideal_id, "tag": checked(tag, "tag").strip()} for tag in tags)
    add_rows(connection, m.TagRow, rows)


def remove_tags(connection: Connection, ideal_id: int, tags: Sequence[str]) -> None:
    for tag in tags:
        gone = delete(m.TagRow).filter_by(ideal_id=ideal_id, tag=checked(tag, "tag").strip())
        if not connection.execute(gone).rowcount:
            raise InputError(f"the ideal has no tag {quoted(tag)}")


def add_to_collection(
    connection: Connection, name: str, ideal_ids: Iterable[int], description: str | None = None
) -> None:
    name = checked(name, "collection").strip()
    add_rows(connection, m.CollectionRow, [{"name": name, "description": description}])
    collection_id = connection.scalar(select(m.CollectionRow.id).filter_by(name=name))
    rows = ({"ideal_id": ideal_id, "collection_id": collection_id} for ideal_id in ideal_ids)
    add_rows(connection, m.MembershipRow, rows)


def add_note(connection: Connection, ideal_id: int, note: Note) -> bool:
    """Store a note unless it is there already, and say whether it was new."""
    checked(note.text, "note")
    checked(note.author, "note's author")
    if note.citation is not None:
        checked(note.citation, "citation")
    row = {"ideal_id": ideal_id, **note._asdict()}
    is_new = connection.scalar(select(m.NoteRow.id).filter_by(**row)) is None
    if is_new:
        connection.execute(insert(m.NoteRow), row)
    return is_new


def remove_ideal(connection: Connection, ideal_id: int) -> None:
    """Drop an ideal and its records. Its lattice keeps its results, which may have cost days."""
    connection.execute(delete(m.IdealRow).filter_by(id=ideal_id))
