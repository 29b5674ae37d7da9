"""Random small ideals for the property-based tests."""

from itertools import combinations

from hypothesis import strategies as st

from morsedb.algebra.ideal import Ideal

# Antichains, so that no draw is wasted on a redundant generator.
_POOLS = [
    [tuple(int(v in chosen) for v in range(count)) for chosen in combinations(range(count), degree)]
    for count, degree in [(5, 2), (6, 2), (7, 2), (6, 3)]
] + [[(a, b, c, 4 - a - b - c) for a in range(4) for b in range(4 - a) for c in range(5 - a - b)]]


def _minimal(monomials):
    def divides(a, b):
        return all(x <= y for x, y in zip(a, b, strict=True))

    return [
        m for m in monomials if not any(other != m and divides(other, m) for other in monomials)
    ]


@st.composite
def ideals(draw, max_generators=6):
    """Edge ideals, other ideals in one degree, and ideals of mixed degrees."""
    monomials = draw(
        st.sampled_from(
            [*map(st.sampled_from, _POOLS), st.tuples(*[st.integers(0, 2)] * 5).filter(any)]
        )
    )
    size = draw(st.sampled_from([*range(1, max_generators + 1), *[max_generators] * 3]))
    generators = _minimal(draw(st.lists(monomials, min_size=size, max_size=size, unique=True)))
    return Ideal(tuple("abcdefg"[: len(generators[0])]), tuple(generators))


def orders(ideal):
    return st.permutations(range(len(ideal))).map(tuple)


@st.composite
def ordered_ideals(draw, max_generators=6):
    """An ideal and two orders on its generators."""
    ideal = draw(ideals(max_generators))
    return ideal, draw(orders(ideal)), draw(orders(ideal))
