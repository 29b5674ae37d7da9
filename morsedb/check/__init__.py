"""Check results, and replace those that are wrong.

`checker` puts each claim of a finding to the referee or to a `second_run` (`judging`), for import
too. `verification` runs an `audit` of each lattice's rows and the checks on the `file`,
and `repairing` computes bad rows again.
"""
