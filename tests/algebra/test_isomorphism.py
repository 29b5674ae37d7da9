import subprocess
from collections import Counter
from random import Random

from hypothesis import given
from hypothesis import strategies as st

import morsedb
from morsedb.algebra.fingerprint import fingerprint
from morsedb.algebra.isomorphism import LatticeMap, isomorphism
from morsedb.algebra.lattice import Lattice
from programs import require
from strategies import ideals, orders


def lattice(text):
    return Lattice.of(morsedb.ideal(text))


@given(st.data())
def test_a_reordered_ideal_is_found_with_a_map_onto_the_stored_one(data):
    ideal = data.draw(ideals(9))
    stored, reordered = Lattice.of(ideal), Lattice.of(ideal.reordered(data.draw(orders(ideal))))
    table = LatticeMap()
    table.add(stored, "value")

    value, image = table.find(reordered)

    assert (value, reordered.relabel(image)) == ("value", stored)


def test_exponents_and_idle_variables_do_not_change_the_lattice():
    assert isomorphism(lattice("x^2,xy,y^2"), lattice("abt,bct,cdt")) is not None
    assert isomorphism(lattice("x^2,xy,y^2"), lattice("ab,bc,ac")) is None
    assert isomorphism(lattice("x^3*y,y*z^2"), lattice("a,b")) is not None


def test_a_shared_fingerprint_is_not_taken_for_an_isomorphism():
    hexagon, triangles = lattice("cycle:6"), lattice("ab,bc,ac,xy,yz,xz")
    table = LatticeMap()
    table.add(hexagon, "hexagon")

    assert fingerprint(hexagon) == fingerprint(triangles)
    assert table.find(triangles) is None


def test_stored_fingerprints_keep_their_meaning():
    assert fingerprint(lattice("cycle:4")) == "2:519da292d893640e"
    assert fingerprint(lattice("Petersen")) == "2:537a85aaa35596ac"
    assert fingerprint(lattice("(x,y)^300")) == "2:f2ece11044fe565b"


def test_fingerprints_spread_cubic_graphs_however_their_edges_are_numbered():
    listed = subprocess.check_output([require("nauty-geng"), "-cq", "-d3", "-D3", "12"], text=True)
    cubic = [lattice(f"graph6:{text}") for text in listed.split()]
    assert len(cubic) == 85
    assert max(Counter(map(fingerprint, cubic)).values()) <= 2
    source = Random(0)
    for each in cubic:
        assert fingerprint(each.relabel(source.sample(range(18), 18))) == fingerprint(each)
