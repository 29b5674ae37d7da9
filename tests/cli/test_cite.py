"""Citations, and the facts about the project that go with them."""

import re
import subprocess
import tomllib

import yaml

import morsedb
from manual import ROOT
from morsedb.morse.properties import PROPERTIES
from programs import require


def keys(morse, *arguments):
    return [each["key"] for each in morse.json("cite", *arguments)]


def test_bibtex_typesets_every_reference(shipped, tmp_path):
    asked = [word for name in PROPERTIES for word in ("--property", name)]
    bibliography = shipped("cite", "paper-nine-cycle", *asked, "--format", "bibtex").out
    (tmp_path / "refs.bib").write_text(bibliography, encoding="ascii")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{amsart}\begin{document}\nocite{*}"
        r"\bibliographystyle{amsplain}\bibliography{refs}\end{document}"
    )

    latex = [require("pdflatex"), "-halt-on-error", "paper"]
    for command in (latex, [require("bibtex"), "paper"], latex):
        subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)

    assert (tmp_path / "paper.bbl").read_text().count(r"\bibitem") == bibliography.count("@")
    text = subprocess.check_output([require("pdftotext"), tmp_path / "paper.pdf", "-"], text=True)
    for shown in ("ideal 9.db7sccrt3a", "Barile-Macchia", "arXiv:1701.01134", morsedb.__version__):
        assert shown in " ".join(text.split())


def test_the_papers_are_those_behind_the_verdict(shipped):
    inherited = keys(shipped, "paper-nine-cycle", "--property", "scarf")[3:]
    assert inherited == ["BayerPeevaSturmfels", "ChauHaMaithaniPowers", "GasharovPeevaWelker"]
    direct = keys(shipped, "paper-nine-cycle", "--property", "bridge-minimal")[3:]
    assert direct == ["BatziesWelker", "ChauKara", "GasharovPeevaWelker"]


def test_each_property_has_a_paper_behind_it(morse):
    for name in PROPERTIES:
        assert keys(morse, "--property", name)[1:], name


def test_only_what_is_there_is_cited(morse, shipped):
    (added,) = morse.json("add", "xy,yz")
    assert keys(morse, "xy,yz") == ["morsedb", f"morsedb-{added['label']}"]
    assert "census" not in morse("cite", "xy,yz").out
    assert "in the morsedb census" in shipped("cite", "paper-square").out
    assert "not in the catalog" in morse.attempt("cite", "x^2,y").err
    assert "is not a property" in morse.attempt("cite", "--property", "nice").err


def test_citation_cff_describes_this_version(morse):
    described = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    (software,) = morse.json("cite")
    assert (described["title"], described["version"]) == (software["title"], morsedb.__version__)
    assert {"cff-version", "message", "authors"} <= set(described)


def test_each_dependency_has_its_licence_listed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    required = [*project["dependencies"], *extras["web"], *extras["cluster"]]
    table = (ROOT / "docs" / "publishing.md").read_text().partition("| Licence |")[2]
    listed = set(re.findall(r"`([\w-]+)`", table)) - set(extras)
    assert listed == {re.match(r"[\w-]+", each)[0] for each in required}
