"""``resolution``: the differentials."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from morsedb.algebra.betti import betti_numbers
from morsedb.algebra.bits import Cell, Order, members
from morsedb.algebra.cells import cell_space
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.api.answers import Monomials, named
from morsedb.api.functions import orders_for
from morsedb.budget import DEFAULT_GIGABYTES, Budget
from morsedb.cli import options as o
from morsedb.cli.desk import entry_for
from morsedb.cli.files import read_bytes
from morsedb.cli.output import RichFormat, print_json, print_record, print_rows
from morsedb.cli.progress import progress
from morsedb.errors import InputError
from morsedb.formats.reading.files import decode
from morsedb.formats.reading.matchings import read_matching
from morsedb.formats.writing.latex import resolution_latex
from morsedb.formats.writing.macaulay2 import resolution_script
from morsedb.formats.writing.words import braced, chain, spaced, verdict_word
from morsedb.morse.checking import check_matching
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS, kind_named
from morsedb.morse.resolution import (
    Resolution,
    morse_resolution,
    resolution_from_edges,
    taylor_resolution,
)

TAYLOR = "taylor"

KindOrTaylor = Annotated[
    str | None,
    Option(
        "--kind", metavar="KIND", help=f"One of {', '.join(KINDS)} or {TAYLOR}. Default: the first."
    ),
]
OwnMatching = Annotated[
    Path | None, Option("--matching", metavar="FILE", help="Check and use your own matching.")
]


def resolution_command(
    ideal: o.IdealText,
    kind: KindOrTaylor = None,
    order: o.OrderText = None,
    second_order: o.SecondOrderText = None,
    matching: OwnMatching = None,
    char: o.Char = 0,
    budget: o.Seconds = 60,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    variables: o.Vars = None,
    format: o.RichFormatOption = RichFormat.TABLE,
    db: o.Db = None,
) -> None:
    """Write out the differentials of the Taylor resolution or of a Morse resolution."""
    if matching and (kind or order or second_order):
        raise InputError("your own --matching takes neither --kind nor an order")
    parsed = entry_for(ideal, db, variables).ideal
    allowance = Budget(budget, memory)
    orders: Sequence[Order] = ()
    with progress("summing gradient paths"):
        if matching:
            title = "Morse resolution of your matching, which is homogeneous and acyclic"
            resolution = _from_file(parsed, matching, format, allowance)
        elif kind == TAYLOR:
            orders = orders_for(BARILE_MACCHIA, parsed, order, second_order) if order else ()
            title, resolution = "Taylor resolution", taylor_resolution(parsed, allowance)
        else:
            chosen = kind_named(kind or BARILE_MACCHIA.name)
            orders = orders_for(chosen, parsed, order, second_order)
            chains = " and ".join(chain(named(parsed, each)) for each in orders)
            title = f"{chosen.title} resolution for {chains}"
            built = chosen.build(cell_space(Lattice.of(parsed), allowance), *orders)
            resolution = morse_resolution(parsed, built, allowance)
    match format:
        case RichFormat.MACAULAY2:
            print(resolution_script(resolution, char, orders, title), end="")
        case RichFormat.LATEX:
            print(resolution_latex(resolution, title), end="")
        case RichFormat.CSV:
            columns = ["degree", "cell", "face", "row", "column", "coefficient", "monomial"]
            print_rows(format, columns, _csv_rows(resolution))
        case _:
            record = _record(resolution, orders, char, allowance)
            print_record(format, record, _lines(title, resolution, record))


def _from_file(ideal: Ideal, path: Path, format: RichFormat, budget: Budget) -> Resolution:
    edges = read_matching(decode(read_bytes(path)), ideal)
    if format == RichFormat.JSON and (check := check_matching(ideal, edges, budget)).faults():
        print_json(
            {
                "is_matching": check.is_matching,
                "homogeneous": check.is_homogeneous,
                "acyclic": check.is_acyclic,
                "cycle": [_named(ideal, cell) for cell in check.cycle or ()],
            }
        )
    return resolution_from_edges(ideal, edges, budget)


def _named(ideal: Ideal, cell: Cell) -> Monomials:
    """In the order that the signs follow."""
    return named(ideal, members(cell))


def _record(
    resolution: Resolution, orders: Sequence[Order], characteristic: int, budget: Budget
) -> dict[str, Any]:
    ideal, minimal = resolution.ideal, resolution.is_minimal(characteristic)
    excess = []
    if not minimal:
        excess = resolution.excess(betti_numbers(Lattice.of(ideal), budget), characteristic)
    return {
        "variables": ideal.variables,
        "generators": ideal.generator_texts,
        "order": named(ideal, orders[0]) if orders else None,
        "ranks": resolution.ranks,
        "minimal": minimal,
        "bases": [
            [{"cell": _named(ideal, c), "multidegree": ideal.text(ideal.lcm(c))} for c in basis]
            for basis in resolution.bases
        ],
        "differentials": [
            [e._asdict() | {"monomial": ideal.text(e.monomial)} for e in resolution.differential(i)]
            for i in range(1, resolution.length + 1)
        ],
        "excess": [
            {
                "lcm": ideal.text(lcm),
                "cells": [_named(ideal, cell) for cell in cells],
                "betti": sorted(betti.items()),
            }
            for lcm, cells, betti in excess
        ],
    }


def _csv_rows(resolution: Resolution) -> Iterator[tuple[object, ...]]:
    ideal, bases = resolution.ideal, resolution.bases
    for i in range(1, resolution.length + 1):
        for row, column, coefficient, monomial in resolution.differential(i):
            cell, face = _named(ideal, bases[i][column]), _named(ideal, bases[i - 1][row])
            yield i, cell, face, row, column, coefficient, ideal.text(monomial)


def _lines(title: str, resolution: Resolution, record: dict[str, Any]) -> Iterator[str]:
    ideal, bases = resolution.ideal, resolution.bases
    yield title
    yield f"ranks: {spaced(resolution.ranks)}"
    yield f"minimal: {verdict_word(record['minimal'])}"
    for fibre in record["excess"]:
        needed = ", ".join(f"{count} in degree {i}" for i, count in fibre["betti"]) or "none"
        cells = ", ".join(map(braced, fibre["cells"]))
        yield f"in excess at {fibre['lcm']}, which needs {needed}: {cells}"
    for i in range(1, resolution.length + 1):
        yield f"\nd{i}: R^{len(bases[i])} -> R^{len(bases[i - 1])}"
        images: list[list[str]] = [[] for _ in bases[i]]
        for entry in resolution.differential(i):
            face = braced(_named(ideal, bases[i - 1][entry.row]))
            images[entry.column].append(f"{entry.text(ideal.text(entry.monomial))} {face}")
        for basis, terms in zip(record["bases"][i], images, strict=True):
            image = " + ".join(terms).replace("+ -", "- ") or "0"
            yield f"  {braced(basis['cell'])} at {basis['multidegree']} -> {image}"
