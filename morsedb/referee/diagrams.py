"""What a stored order diagram says, read without the code that built it."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from math import factorial

import numpy as np

from morsedb.algebra.bits import Order
from morsedb.referee.taylor import Array


@dataclass(frozen=True)
class Diagram:
    """``arcs[node][atom]`` is the next node, or None if the atom is barred there.

    An atom with no arc stays at its node, and node 0 accepts everything.

    >>> Diagram(3, 1, {1: {0: 0, 1: None}}).count()
    3
    """

    size: int
    root: int
    arcs: dict[int, dict[int, int | None]]

    def flaws(self) -> Iterator[str]:
        """Why this is not a diagram. The other methods need it to be one."""
        if len(self.arcs) != self.root or set(self.arcs) != set(range(1, self.root + 1)):
            yield f"its nodes are not numbered from 1 to its root, {self.root}"
            return
        reached = {target for arcs in self.arcs.values() for target in arcs.values()}
        for node, arcs in self.arcs.items():
            if node != self.root and node not in reached:
                yield f"no arc leads to node {node}"
            if all(target is None for target in arcs.values()):
                yield f"no arc leaves node {node}"
            for atom, target in arcs.items():
                if not 0 <= atom < self.size or not 0 <= (target or 0) < node:
                    yield f"the arc of node {node} and atom {atom} is out of range"
                elif target and not self.arcs[target].keys() <= arcs.keys() - {atom}:
                    yield f"node {target} asks about an atom that node {node} has settled"

    def count(self) -> int:
        """In a random order, each atom that a node asks about is as likely to come first."""
        accepted = {None: 0, 0: factorial(self.size)}
        for node, arcs in sorted(self.arcs.items()):
            accepted[node] = sum(accepted[target] for target in arcs.values()) // len(arcs)
        return accepted[self.root]

    def accepts(self, orders: Array) -> list[bool]:
        barred = self.root + 1
        step = np.repeat(np.arange(barred + 1)[:, None], self.size, axis=1)
        for node, arcs in self.arcs.items():
            for atom, target in arcs.items():
                step[node, atom] = barred if target is None else target
        nodes = np.full(len(orders), self.root)
        for atoms in orders.T:
            nodes = step[nodes, atoms]
        return list((nodes == 0).tolist())

    def walk(self, source: random.Random) -> Order:
        """One of its orders, by a random choice at each step."""
        node, left, order = self.root, list(range(self.size)), []
        while left:
            arcs = self.arcs.get(node, {})
            steps = [(g, to) for g in left if (to := arcs.get(g, node)) is not None]
            g, node = source.choice(steps)
            left.remove(g)
            order.append(g)
        return tuple(order)
