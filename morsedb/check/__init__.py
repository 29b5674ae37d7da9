"""Check what a catalog stores, and replace what is wrong.

`rows` reads a lattice's rows as they lie in the file. `audit` puts each claim in `ideals` and
`results` to the referee, or failing that to a `second_run` of the search. `file` checks what
belongs to no lattice, and `repairing` computes bad rows again.
"""
