"""The definitions, transcribed as slowly as they are stated. It shares no code with morsedb.

A generator is a tuple of exponents, a cell is a frozenset of indices into the generators, and an
order lists those indices from smallest to largest.
"""

from collections import Counter
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, permutations


def cells(generators):
    indices = range(len(generators))
    return [frozenset(c) for k in range(len(generators) + 1) for c in combinations(indices, k)]


def lcm(generators, cell):
    variables = range(len(generators[0]))
    return tuple(max((generators[g][v] for g in cell), default=0) for v in variables)


def divides(a, b):
    return all(x <= y for x, y in zip(a, b, strict=True))


def bridges(generators, cell):
    return {g for g in cell if lcm(generators, cell - {g}) == lcm(generators, cell)}


def possible_edges(generators, order, complex_=None):
    """Steps (1) and (2) of the Barile-Macchia algorithm."""
    omega = {cell for cell in complex_ or cells(generators) if len(cell) >= 3}
    edges = set()
    for cell in sorted(omega, key=len, reverse=True):
        if cell in omega and (found := bridges(generators, cell)):
            lower = cell - {min(found, key=order.index)}
            omega.discard(lower)
            edges.add((cell, lower))
    return edges


def barile_macchia(generators, order, complex_=None):
    """Step (3): of the edges into one cell, the one with the smallest bridge stays."""
    rivals = {}
    for upper, lower in possible_edges(generators, order, complex_):
        rivals.setdefault(lower, []).extend(upper - lower)
    return {(lower | {min(found, key=order.index)}, lower) for lower, found in rivals.items()}


def v_and_m(generators, order, cell):
    descending = sorted(cell, key=order.index, reverse=True)
    ks = [
        k
        for k in range(1, len(cell) + 1)
        for m in order[: order.index(descending[k - 1])]
        if divides(generators[m], lcm(generators, descending[:k]))
    ]
    if not ks:
        return None
    head = lcm(generators, descending[: max(ks)])
    return max(ks), next(m for m in order if divides(generators[m], head))


def lyubeznik(generators, order):
    found = ((cell, v_and_m(generators, order, cell)) for cell in cells(generators))
    return {(cell | {vm[1]}, cell - {vm[1]}) for cell, vm in found if vm}


def pruned(generators, order):
    free, edges = set(cells(generators)), set()
    for g in order:
        for cell in [cell for cell in free if g not in cell]:
            if cell | {g} in free and lcm(generators, cell | {g}) == lcm(generators, cell):
                edges.add((cell | {g}, cell))
                free -= {cell | {g}, cell}
    return edges


def critical(complex_, edges):
    return set(complex_) - {cell for edge in edges for cell in edge}


def ranks(generators, critical_cells):
    sizes = Counter(map(len, critical_cells))
    return tuple(sizes[k] for k in range(len(generators) + 1))


def is_homogeneous_acyclic_matching(generators, edges):
    ends = [cell for edge in edges for cell in edge]
    graph = TopologicalSorter()
    for cell in cells(generators):
        for face in (cell - {g} for g in cell):
            graph.add(*((face, cell) if (cell, face) in edges else (cell, face)))
    try:
        graph.prepare()
    except CycleError:
        return False
    return len(ends) == len(set(ends)) and all(
        lower < upper
        and len(upper - lower) == 1
        and lcm(generators, upper) == lcm(generators, lower)
        for upper, lower in edges
    )


def _rank(rows, p):
    rows = [[entry % p if p else Fraction(entry) for entry in row] for row in rows]
    rank = 0
    while rows:
        row = rows.pop()
        pivot = next((j for j, entry in enumerate(row) if entry), None)
        if pivot is not None:
            rank += 1
            for other in rows:
                factor = other[pivot] * (pow(row[pivot], -1, p) if p else 1 / row[pivot])
                for j, entry in enumerate(row):
                    other[j] = (other[j] - factor * entry) % p if p else other[j] - factor * entry
    return rank


def betti(generators, p=0):
    """{(i, lcm): count}: the homology of the Taylor resolution tensored with the field."""
    bases = {}
    for cell in cells(generators):
        bases.setdefault((len(cell), lcm(generators, cell)), []).append(cell)

    def rank(i, m):
        def sign(cell, face):
            return (-1) ** sorted(cell).index(min(cell - face)) if face < cell else 0

        faces = bases.get((i - 1, m), [])
        return _rank([[sign(cell, face) for face in faces] for cell in bases.get((i, m), [])], p)

    found = {(i, m): len(basis) - rank(i, m) - rank(i + 1, m) for (i, m), basis in bases.items()}
    return {key: count for key, count in found.items() if count}


def good_orders(generators, p=0):
    """For each property of orders, every order that has it."""
    total = sum(betti(generators, p).values())
    every = cells(generators)
    good = {
        "bridge-friendly": [],
        "bridge-minimal": [],
        "lyubeznik-minimal": [],
        "pruned-minimal": [],
    }
    for order in permutations(range(len(generators))):
        matching = barile_macchia(generators, order)
        if matching == possible_edges(generators, order):
            good["bridge-friendly"].append(order)
        if len(critical(every, matching)) == total:
            good["bridge-minimal"].append(order)
        if len(critical(every, lyubeznik(generators, order))) == total:
            good["lyubeznik-minimal"].append(order)
        if len(critical(every, pruned(generators, order))) == total:
            good["pruned-minimal"].append(order)
    return good


def is_scarf(generators, p=0):
    lcms = Counter(lcm(generators, cell) for cell in cells(generators))
    return list(lcms.values()).count(1) == sum(betti(generators, p).values())
