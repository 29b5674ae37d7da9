"""A computation long enough to be disturbed, and how to read its results."""

WORK = "graphs:2..6", "cycle:11..12"
RESULTS = """select label, betti, property, holds, orders, failing_sub_ideal is null
    from ideals join verdicts using (label) order by label, property"""


def has_verdicts(morse):
    return morse.rows("select count(*) > 0 from verdict") == [(1,)]
