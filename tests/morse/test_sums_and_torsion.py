"""Ideals in disjoint variables, where the shortcuts for components must not mislead."""

import pytest
from hypothesis import given, settings

import literal
import morsedb
from morsedb.algebra.homology import Summand, tensor
from morsedb.algebra.ideal import Ideal
from morsedb.morse.properties import ORDER_PROPERTIES
from strategies import ideals

PROJECTIVE_PLANE = "abc,abd,ace,adf,aef,bcf,bde,bef,cde,cdf"


def test_kunneth_formula():
    def cyclic(degree, order):
        return (Summand(degree, order, 1),)

    assert tensor(cyclic(1, 0), cyclic(2, 4)) == cyclic(3, 4)
    assert tensor(cyclic(1, 2), cyclic(2, 4)) == cyclic(3, 2) + cyclic(4, 2)
    assert tensor(cyclic(1, 2), cyclic(2, 3)) == ()


@pytest.mark.parametrize("p", [0, 2, 3])
def test_betti_numbers_of_a_disjoint_sum_multiply(p):
    one = morsedb.betti_table(PROJECTIVE_PLANE, characteristic=p).totals
    expected = [0] * (2 * len(one) - 1)
    for i, a in enumerate(one):
        for j, b in enumerate(one):
            expected[i + j] += a * b

    both = morsedb.betti_table(f"{PROJECTIVE_PLANE},{PROJECTIVE_PLANE.upper()}", characteristic=p)

    assert list(both.totals) == expected


def test_a_sum_of_bridge_minimal_ideals_can_fail_and_is_then_the_reason():
    one = "ab,bc,cd,de,ef,fg,ag"
    both = f"{one},{one.upper()}"

    assert morsedb.decide(one, "bridge-minimal").holds
    assert morsedb.orders(both, "bridge-minimal").count == 0
    reason = morsedb.decide(f"{both},xy", "bridge-minimal").failing_sub_ideal
    assert reason == morsedb.ideal(both).generator_texts


@settings(max_examples=30)
@given(ideals(5), ideals(5))
def test_deciding_a_sum_agrees_with_counting_its_orders(first, second):
    left, right = (0,) * len(first.variables), (0,) * len(second.variables)
    generators = [g + right for g in first.generators] + [left + g for g in second.generators]
    ideal = Ideal(first.variables + tuple(map(str.upper, second.variables)), tuple(generators))

    for name in ORDER_PROPERTIES:
        assert morsedb.decide(ideal, name).holds is bool(morsedb.orders(ideal, name))


@pytest.mark.parametrize("text", ["cycle:9", "ac,ad,ae,bc,bd,be,af,bg", "ab,bc,cd,ad,pq,qr,rs,ps"])
def test_the_orders_of_a_generalized_witness_leave_just_the_betti_numbers(text):
    ideal = morsedb.ideal(text)
    generators, answer = ideal.generators, morsedb.decide(ideal, "generalized-minimal")
    base, *own = (
        tuple(map(ideal.generator_texts.index, order))
        for order in (answer.witness, *answer.lcm_orders)
    )
    order_at = {literal.lcm(generators, order): order for order in own}

    critical = 0
    for order in {base, *own}:
        cells = [
            cell
            for cell in literal.cells(generators)
            if order_at.get(literal.lcm(generators, cell), base) == order
        ]
        critical += len(literal.critical(cells, literal.barile_macchia(generators, order, cells)))

    assert own
    assert critical == sum(morsedb.betti_table(ideal).totals)


def test_torsion_rules_out_every_matching_in_other_characteristics():
    holds = [
        morsedb.decide(PROJECTIVE_PLANE, "generalized-minimal", characteristic=p).holds
        for p in (0, 2)
    ]

    assert holds == [False, True]


def test_an_answer_cannot_be_mistaken_for_a_truth_value():
    unknown = morsedb.decide("cycle:16", "bridge-minimal", seconds=1e-9)

    assert unknown.holds is None
    with pytest.raises(TypeError, match="holds"):
        bool(unknown)


def test_a_large_ideal_fails_on_a_small_piece_without_building_its_cells():
    text = "random-squarefree:40,20,3:1"

    piece = morsedb.decide(text, "lyubeznik-minimal").failing_sub_ideal

    assert morsedb.orders(", ".join(piece), "lyubeznik-minimal").count == 0
