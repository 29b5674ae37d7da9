"""The table of the definitions page, against the search and the declared implications."""

import re

import morsedb
from manual import ROOT
from morsedb.morse.properties import PROPERTIES, stronger

PAGE = (ROOT / "docs" / "definitions.md").read_text()
EXAMPLES = dict(re.findall(r"(?m)^\| (\d\w*) \| `(.*)` \|$", PAGE))


def test_each_entry_has_one_property_and_lacks_the_other():
    for has in PROPERTIES.values():
        row = re.search(rf"(?m)^\| `{has.name}` \|(.*)\|$", PAGE)[1]
        for lacks, entry in zip(PROPERTIES.values(), map(str.strip, row.split("|")), strict=True):
            assert (entry == "=>") == (has in stronger(lacks))
            if entry not in ("", "=>", "?"):
                ideal = EXAMPLES.get(entry) or f"{'cycle' if 'C' in entry else 'path'}:{entry[1:]}"
                verdicts = [morsedb.decide(ideal, each.name).holds for each in (has, lacks)]
                assert verdicts == [True, False], (has.name, lacks.name)
