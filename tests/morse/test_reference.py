"""Values computed elsewhere: by Macaulay2, by the authors' package and by brute force."""

import json
from pathlib import Path

import pytest

import morsedb

ORDER_PROPERTIES = ("bridge-friendly", "bridge-minimal", "lyubeznik-minimal")
RECORDS = (Path(__file__).parents[1] / "reference" / "matchings.jsonl").read_text().splitlines()
PROJECTIVE_PLANE = "abc,abd,ace,adf,aef,bcf,bde,bef,cde,cdf"


@pytest.mark.parametrize("line", RECORDS, ids=range(len(RECORDS)))
def test_random_ideals(line, representation):
    record = json.loads(line)
    ideal = morsedb.ideal(",".join(record["generators"]))
    index = ideal.generator_texts.index
    second_order = [ideal.generator_texts[g] for g in record["second_order"]]

    def indexed(edges):
        return sorted([sorted(map(index, cell)) for cell in edge] for edge in edges)

    assert indexed(morsedb.matching(ideal).possible_edges) == sorted(record["possible_edges"])
    for kind in ("barile-macchia", "lyubeznik", "trimmed"):
        second = second_order if kind == "trimmed" else None
        matching = morsedb.matching(ideal, kind=kind, second_order=second)
        expected = record[kind.replace("-", "_")]
        assert indexed(matching.edges) == sorted(expected["edges"])
        assert list(matching.ranks) == expected["ranks"]
    graded = morsedb.betti_table(ideal).graded
    assert [[*key, count] for key, count in graded.items()] == record["graded_betti"]
    for name, count in record["order_counts"].items():
        assert morsedb.orders(ideal, name.replace("_", "-")).count == count
        assert morsedb.decide(ideal, name.replace("_", "-")).holds is (count > 0)


@pytest.mark.parametrize(
    ("ideal", "characteristic", "betti", "counts"),
    [
        ("cycle:3", 0, "1 3 2", (6, 6)),
        ("cycle:4", 0, "1 4 4 1", (0, 24)),
        ("cycle:5", 0, "1 5 5 1", (90, 90)),
        ("cycle:6", 0, "1 6 9 6 2", (240, 624)),
        ("cycle:7", 0, "1 7 14 14 7 1", (0, 4620)),
        ("cycle:8", 0, "1 8 20 24 12 1", (0, 2176)),
        ("cycle:9", 0, "1 9 27 39 27 9 2", (0, 0)),
        ("cycle:10", 0, "1 10 35 60 55 30 10 1", (0, 22400)),
        ("cycle:12", 0, "1 12 54 124 165 132 58 12 2", (0, 0)),
        ("cycle:14", 0, "1 14 77 224 392 434 308 140 35 1", (0, 0)),
        ("ab,bc,cd,de", 0, "1 4 4 1", (24, 24, 0)),
        ("ab,ac,ad,bc,bd,cd", 0, "1 6 8 3", (0, 720, 0)),
        ("x1x2x3x4,x2x3x5x6,x1x2x5,x1x2x7,x2x3x8,x7x8", 0, "1 6 9 5 1", (390, 540, 0)),
        ("ac,ad,ae,bc,bd,be,af,bg", 0, "1 8 16 14 6 1", (0, 0, 0)),
        ("(xy,yz,xz)^3", 0, "1 10 12 3", (107520, 2782080, 0)),
        (PROJECTIVE_PLANE, 0, "1 10 15 6", (0, 0, 0)),
        (PROJECTIVE_PLANE, 3, "1 10 15 6", (0, 0, 0)),
        (PROJECTIVE_PLANE, 2, "1 10 15 7 1", (0, 253440, 0)),
    ],
)
def test_betti_numbers_and_order_counts(ideal, characteristic, betti, counts, representation):
    totals = morsedb.betti_table(ideal, characteristic=characteristic).totals

    assert " ".join(map(str, totals)) == betti
    for name, count in zip(ORDER_PROPERTIES, counts, strict=False):
        assert morsedb.orders(ideal, name, characteristic=characteristic).count == count
        assert morsedb.decide(ideal, name, characteristic=characteristic).holds is (count > 0)


def test_ranks_of_the_nine_cycle(representation):
    assert morsedb.matching("cycle:9").ranks == (1, 9, 27, 39, 28, 10, 2, 0, 0, 0)


@pytest.mark.parametrize(
    ("ideal", "count"), [("cycle:30", 7736764), ("complete:7", 1394), ("complete:8", 35502)]
)
def test_critical_cells_of_large_ideals(ideal, count):
    matching = morsedb.matching(ideal, limit=2000)

    assert sum(matching.ranks) == count
    assert matching.edges is None
    assert len(matching.critical_cells or ()) == (count if count <= 2000 else 0)
