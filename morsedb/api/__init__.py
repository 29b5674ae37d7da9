"""The public Python interface, which speaks in monomials; `morsedb` exports it."""
