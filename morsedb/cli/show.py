"""``show``: everything about one ideal."""

from collections.abc import Iterator
from typing import Any

from morsedb import Answer
from morsedb.api.profile import Profile
from morsedb.budget import DEFAULT_GIGABYTES
from morsedb.causes import how_to_go_on
from morsedb.cli import options as o
from morsedb.cli.opening import catalog_for
from morsedb.cli.output import RichFormat, print_record, print_rows
from morsedb.errors import OutOfBudgetError
from morsedb.formats.writing.latex import betti_table_latex
from morsedb.formats.writing.macaulay2 import ideal_script
from morsedb.formats.writing.tables import aligned_lines
from morsedb.formats.writing.words import all_orders, chain, counted, spaced, verdict_word
from morsedb.morse.properties import ORDER_PROPERTIES, PROPERTIES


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
    with catalog_for("show", db, save=not no_save) as catalog:
        subject = catalog.ideal(ideal, variables=variables)
        profile = subject.compute(characteristic=char, seconds=budget, gigabytes=memory)
    match format:
        case RichFormat.MACAULAY2:
            print(ideal_script(profile.ideal, char, comment=profile.label), end="")
        case RichFormat.LATEX:
            if profile.betti_table is None:
                raise OutOfBudgetError.after(profile.betti_attempt)
            print(betti_table_latex(profile.betti_table.graded), end="")
        case RichFormat.CSV:
            _print_csv(profile)
        case _:
            print_record(format, _record(profile), _lines(profile))


def _record(profile: Profile) -> dict[str, Any]:
    ideal, table, records = profile.ideal, profile.betti_table, profile.records
    return {
        "label": profile.label,
        "name": next(iter(records.names), None),
        "variables": ideal.variables,
        "generators": ideal.generator_texts,
        "characteristic": profile.characteristic,
        "betti": table and table.totals,
        "graded_betti": table and [[*place, count] for place, count in table.graded.items()],
        "projective_dimension": table and table.projective_dimension,
        "regularity": table and table.regularity,
        "properties": {
            name: {
                "holds": each.holds,
                "orders": each.orders,
                "witness": each.witness,
                "lcm_orders": each.lcm_orders,
                "reason": each.reason,
                "failing_sub_ideal": each.failing_sub_ideal,
                "budget": each.attempt and each.attempt.seconds,
                "second_witness": each.second_witness,
            }
            for name, each in profile.answers.items()
        },
        "names": records.names,
        "members": records.members,
        "collections": records.collections,
        "tags": records.tags,
        "notes": [note._asdict() for note in records.notes],
    }


def _print_csv(profile: Profile) -> None:
    table = profile.betti_table
    about = profile.label, str(profile.ideal), table and spaced(table.totals)
    rows = [
        (*about, name, verdict_word(each.holds), each.orders, _witness(each), each.reason)
        for name, each in profile.answers.items()
    ]
    columns = "label generators betti property holds orders witness reason"
    print_rows(RichFormat.CSV, columns.split(), rows)


def _lines(profile: Profile) -> Iterator[str]:
    ideal, table, records = profile.ideal, profile.betti_table, profile.records
    yield "  ".join([profile.label, *records.names, *records.members])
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
        (name, verdict_word(each.holds), _orders(each, len(ideal)), _why(each))
        for name, each in profile.answers.items()
    ]
    yield from aligned_lines(["property", "holds", "orders", "witness or reason"], rows)
    for name, each in profile.answers.items():
        if each.holds and name in ORDER_PROPERTIES and each.orders is None:
            yield f"The {name} orders are not counted: {how_to_go_on(each.attempt)}"
    if records.collections or records.tags or records.notes:
        yield ""
    for heading, items in (("collections", records.collections), ("tags", records.tags)):
        if items:
            yield f"{heading}: {', '.join(items)}"
    for note in records.notes:
        citation = f" [{note.citation}]" if note.citation else ""
        yield f"{note.written_at[:10]} {note.author}: {note.text}{citation}"


def _orders(answer: Answer, size: int) -> str:
    if answer.property not in ORDER_PROPERTIES:
        return ""
    if answer.orders is None:
        return "unknown"
    return f"{answer.orders:,} of {all_orders(size)}"


def _witness(answer: Answer) -> str:
    first, kind = chain(answer.witness or ()), PROPERTIES[answer.property].kind
    if kind and answer.second_witness:
        return f"{first}, {kind.second_order} {chain(answer.second_witness)}"
    return first


def _why(answer: Answer) -> str:
    if answer.holds is None:
        return how_to_go_on(answer.attempt)
    if others := len(answer.lcm_orders):
        return f"{_witness(answer)}, but {counted(others, 'lcm')} under other orders"
    return answer.reason or _witness(answer)
