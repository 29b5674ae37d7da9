"""The Python interface, which speaks in monomials. The commands and pages are written on it."""
