from functools import reduce
from operator import le

from hypothesis import given
from hypothesis import strategies as st

from morsedb.algebra.arithmetic import Expansion, generated_by, minimal_generators, power

MONOMIALS = st.lists(st.tuples(*[st.integers(0, 3)] * 3), min_size=1, max_size=7)


@given(MONOMIALS)
def test_minimal_generators_are_those_with_no_other_divisor(monomials):
    minimal = [m for m in monomials if not any(d != m and all(map(le, d, m)) for d in monomials)]
    assert minimal_generators(monomials) == tuple(dict.fromkeys(minimal))


@given(MONOMIALS, st.integers(1, 4))
def test_a_power_is_a_repeated_product(monomials, exponent):
    product = reduce(Expansion(3).product, [monomials] * exponent)
    ideal = generated_by(("x", "y", "z"), monomials)
    assert sorted(power(ideal, exponent).generators) == sorted(minimal_generators(product))
