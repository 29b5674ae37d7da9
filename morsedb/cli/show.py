"""``show``: everything about one ideal."""

from collections.abc import Iterator
from typing import Any

from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS
from morsedb.causes import how_to_go_on
from morsedb.cli import options as o
from morsedb.cli.desk import desk_for, entry_for
from morsedb.cli.output import RichFormat, print_record, print_rows
from morsedb.compute.plan import Request
from morsedb.errors import OutOfBudgetError
from morsedb.formats.writing.latex import betti_table_latex
from morsedb.formats.writing.macaulay2 import ideal_script
from morsedb.formats.writing.tables import aligned_lines
from morsedb.formats.writing.words import all_orders, chain, counted, spaced, verdict_word
from morsedb.morse.property import OrderProperty
from morsedb.store.profile import Profile, Standing
from morsedb.store.shipped import is_shipped


def show_command(
    ideal: o.IdealText,
    char: o.Char = 0,
    budget: o.MaybeSeconds = None,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    no_save: o.NoSave = False,
    variables: o.Vars = None,
    format: o.RichFormatOption = RichFormat.TABLE,
    db: o.Db = None,
) -> None:
    """Report an ideal's Betti table and properties, computing what is missing.

    The budget is 10 seconds unless given.
    """
    entry = entry_for(ideal, db, variables, save=not no_save)
    with desk_for(entry, db, "show", save=not no_save) as desk:
        with desk.catalog.reading() as connection:
            # The counts that the census left out are slow ones, so they wait to be asked for.
            as_shipped = budget is None and is_shipped(connection, desk.stored.lattice_id)
        count_up_to = 0 if as_shipped else None
        seconds = budget or DEFAULT_SECONDS
        desk.compute(
            Request(characteristic=char, seconds=seconds, gigabytes=memory, count_up_to=count_up_to)
        )
        profile = desk.profile(char)
    match format:
        case RichFormat.MACAULAY2:
            print(ideal_script(entry.ideal, char, comment=profile.stored.label), end="")
        case RichFormat.LATEX:
            if profile.betti_table is None:
                raise OutOfBudgetError("the Betti numbers are out of reach")
            print(betti_table_latex(profile.betti_table.graded), end="")
        case RichFormat.CSV:
            _print_csv(profile)
        case _:
            print_record(format, _record(profile), _lines(profile))


def _record(profile: Profile) -> dict[str, Any]:
    ideal, table, records = profile.stored.ideal, profile.betti_table, profile.records
    return {
        "label": profile.stored.label,
        "name": next(iter(records.names), None),
        "variables": ideal.variables,
        "generators": ideal.generator_texts,
        "characteristic": profile.characteristic,
        "betti": table and table.totals,
        "graded_betti": table and [[*place, count] for place, count in table.graded.items()],
        "projective_dimension": table and table.projective_dimension,
        "regularity": table and table.regularity,
        "properties": {
            each.property.name: {
                "holds": each.answer.holds,
                "orders": each.orders,
                "witness": each.answer.witness,
                "lcm_orders": each.answer.lcm_orders,
                "reason": each.reason,
                "failing_sub_ideal": each.answer.failing_sub_ideal,
                "budget": each.attempt and each.attempt.seconds,
            }
            for each in profile.standings
        },
        "names": records.names,
        "members": records.members,
        "collections": records.collections,
        "tags": records.tags,
        "notes": [note._asdict() for note in records.notes],
    }


def _print_csv(profile: Profile) -> None:
    stored, table = profile.stored, profile.betti_table
    about = stored.label, str(stored.ideal), table and spaced(table.totals)
    rows = [
        (*about, s.property.name, verdict_word(s.answer.holds), s.orders, _witness(s), s.reason)
        for s in profile.standings
    ]
    columns = "label generators betti property holds orders witness reason"
    print_rows(RichFormat.CSV, columns.split(), rows)


def _lines(profile: Profile) -> Iterator[str]:
    ideal, table, records = profile.stored.ideal, profile.betti_table, profile.records
    yield "  ".join([profile.stored.label, *records.names, *records.members])
    yield f"I = ({ideal}) in the variables {', '.join(ideal.variables)}"
    yield ""
    if table is None:
        yield f"Betti numbers unknown: {how_to_go_on(profile.betti_attempt)}"
    else:
        yield f"Betti table of R/I in characteristic {profile.characteristic}"
        yield str(table)
        yield f"projective dimension {table.projective_dimension}, regularity {table.regularity}"
    if primes := ", ".join(map(str, profile.torsion_primes)):
        yield f"The Betti numbers in characteristic {primes} differ from all others; see --char."
    yield ""
    rows = [
        (each.property.name, verdict_word(each.answer.holds), _orders(each, len(ideal)), _why(each))
        for each in profile.standings
    ]
    yield from aligned_lines(["property", "holds", "orders", "witness or reason"], rows)
    for each in profile.standings:
        if each.answer.holds and isinstance(each.property, OrderProperty) and each.orders is None:
            yield f"The {each.property.name} orders are not counted: {how_to_go_on(each.attempt)}"
    if records.collections or records.tags or records.notes:
        yield ""
    for heading, items in (("collections", records.collections), ("tags", records.tags)):
        if items:
            yield f"{heading}: {', '.join(items)}"
    for note in records.notes:
        citation = f" [{note.citation}]" if note.citation else ""
        yield f"{note.written_at[:10]} {note.author}: {note.text}{citation}"


def _orders(standing: Standing, size: int) -> str:
    if not isinstance(standing.property, OrderProperty):
        return ""
    if standing.orders is None:
        return "unknown"
    return f"{standing.orders:,} of {all_orders(size)}"


def _witness(standing: Standing) -> str:
    return chain(standing.answer.witness or ())


def _why(standing: Standing) -> str:
    if standing.answer.holds is None:
        return how_to_go_on(standing.attempt)
    if others := len(standing.answer.lcm_orders):
        return f"{_witness(standing)}, but {counted(others, 'lcm')} under other orders"
    return standing.reason or _witness(standing)
