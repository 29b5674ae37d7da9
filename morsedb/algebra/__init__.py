"""Monomial ideals, their families, lcm lattices and Betti numbers."""
