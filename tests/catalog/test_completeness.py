import pytest

NONE_UP_TO = "no ideal with at most {} generators passes these filters"


@pytest.fixture
def small_lattices(morse):
    morse("add", "lattices:1..4", "--collection", "small")
    morse("compute", "--jobs", 1)
    return morse


def claims(morse, *filters):
    return morse.json("find", *filters, "--count")["complete"]


def test_an_empty_answer_is_complete_as_far_as_the_enumeration_goes(small_lattices):
    assert claims(small_lattices, "--not", "bridge-minimal") == [NONE_UP_TO.format(4)]
    assert NONE_UP_TO.format(4) in small_lattices("find", "--not", "bridge-minimal").err
    assert claims(small_lattices, "--not", "bridge-friendly")[0].endswith("is here (1)")


@pytest.mark.parametrize(
    "filters", ["--regularity 40", "--variables 30", "--no-squarefree", "--tag rare", "--text rare"]
)
def test_a_lattice_cannot_vouch_for_degrees_variables_or_records(small_lattices, filters):
    assert claims(small_lattices, *filters.split()) == []


def test_a_list_that_is_cut_short_is_not_called_complete(small_lattices):
    assert "complete" not in small_lattices("find", "--is", "scarf", "--limit", 2).err


def test_a_removed_member_shrinks_the_claim(small_lattices):
    small_lattices("remove", "lattices:4:17", "--yes")

    assert claims(small_lattices, "--not", "bridge-minimal") == [NONE_UP_TO.format(3)]


def test_unknown_verdicts_shrink_the_claim_and_are_counted(morse):
    morse("add", "lattices:1..4")
    morse("compute", "--generators", "..3", "--jobs", 1)

    found = morse.json("find", "--not", "bridge-minimal", "--count")

    assert found == {"count": 0, "unknown": 50, "complete": [NONE_UP_TO.format(3)]}
    assert morse.json("status")["verdicts"]["bridge-minimal"] == {"yes": 6, "no": 0, "unknown": 50}


def test_part_of_a_family_proves_nothing(morse):
    morse("add", "lattices:1..2", "lattices:3:1..3", "lattices:4")
    morse("compute", "--jobs", 1)

    assert claims(morse, "--not", "bridge-minimal") == []
    assert morse.json("status")["complete_for"] == []
