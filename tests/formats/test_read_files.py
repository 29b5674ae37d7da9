import gzip
import shutil
import subprocess

import pytest

from morsedb.errors import InputError
from morsedb.formats.reading import read_ideal
from morsedb.formats.reading.files import BadLine, FileForm, read_file

TABLE = 'name,generators\ncafé,"x²y, yz"\n#2,cycle:3\n'
TRIANGLE = "x1*x2, x2*x3, x1*x3"
ROWS = [("café", "x^2*y, y*z"), ("#2", TRIANGLE)]
PATH = "x1*x2, x2*x3, x3*x4"


def read(text, **options):
    """Each ideal's text, or the number of a bad line."""
    items = read_file(text.encode(), **options)
    return [item.number if isinstance(item, BadLine) else str(item.ideal) for item in items]


def rows(data, **options):
    return [(entry.name, str(entry.ideal)) for entry in read_file(data, **options)]


def notices(data):
    return " ".join(notice for entry in read_file(data) for notice in entry.notices)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, end):
    assert rows(TABLE.replace("\n", end).encode(encoding)) == ROWS


def test_a_code_page_is_reported_and_can_be_named():
    assert "--encoding" in notices(TABLE.encode("cp1252"))
    assert rows("name,generators\nŁódź,x".encode("cp1250"), encoding="cp1250") == [("Łódź", "x")]


def test_a_cyrillic_code_page_is_recognised():
    name = "Рёберный идеал треугольника, первый пример из нашей статьи"
    assert rows(f"name;generators\n{name};x".encode("cp1251")) == [(name, "x")]


@pytest.mark.parametrize(
    "text",
    [
        "name;generators\ncafé;x²y, yz\n#2;cycle:3",
        "name\tgenerators\ncafé\tx²y, yz\n#2\tcycle:3",
        "sep=;\nname;generators;;\ncafé;x²y, yz;;\n#2;cycle:3;;",
        "My ideals,\n,\n" + TABLE,
        'name,generators\n,\n\ncafé,"x²y, yz"\n# a, b\n,,\nname,generators\n#2,cycle:3\n\n',
        '"Generators" , note, " Name "\n "x²y, yz" ,"two\nlines", café \ncycle:3,,#2',
    ],
    ids=["semicolons", "tabs", "excel", "title", "empty rows", "padded"],
)
def test_table_layouts(text):
    assert rows(text.encode()) == ROWS


def test_our_own_csv_reads_back():
    data = b'label,name,generators,variables\n2.abcdefghij,\'=sum,"x*y, y*z",3\n1.abcdefghij,,x,1'
    assert rows(data) == [("=sum", "x*y, y*z"), (None, "x")]


def test_a_variables_column_declares_the_ring():
    assert read('generators,variables\n"x2,y","x,y"') == ["x^2, y"]


def test_skipped_columns_are_named():
    assert "columns 'remark'" in notices(b'generators,remark\n"xy,yz",a path')


def test_unquoted_generators_do_not_vanish_into_a_skipped_column():
    assert read("generators,remark\nxy,yz\n(xy),yz\nxy,is principal") == [2, "x*y", "x*y"]


def test_an_earlier_ideal_is_not_taken_for_a_variable():
    text = "I = ideal(x*y,y*z)\nJ_1 = (a,b)\nx*J_1"
    assert read(text) == ["x*y, y*z", "a, b", "a*x, b*x"]
    assert read(text, form=FileForm.IDEALS) == ["x*y, y*z", "a, b", 3]


def test_one_column_needs_no_quotes():
    assert read('generators\nxy,yz\n"a,b"') == ["x*y, y*z", "a, b"]
    assert read('"xy,yz"\n"a,b^2"') == ["x*y, y*z", "a, b^2"]


def test_bad_rows_are_numbered():
    text = 'name,generators\n"a\nb",x\nunquoted,xy,yz\nempty,\nmany,cycle:3..4\nok,y\nopen,"x\nz,z'
    assert read(text) == ["x", 4, 5, 6, "y", 8]


def test_lines_with_comments_families_and_open_brackets():
    text = """# heading
        xy, yz  -- a path

        I = ideal(a*b,  # first
                  b*c
        );
        path:2..3
        graph6:C[
        C^
    """
    graphs = ["x1*x3, x1*x4, x2*x3", "x1*x3, x1*x4, x2*x3, x2*x4, x3*x4"]
    assert read(text) == ["x*y, y*z", "a*b, b*c", "x1*x2", "x1*x2, x2*x3", *graphs]


def test_a_bad_line_spoils_only_itself():
    assert read("x,y^2\nx+y\n(ab,bc\nz,w^2\nBw\ncycle:2") == ["x, y^2", 2, 3, "z, w^2", 5, 6]


def test_a_ring_holds_for_the_lines_below_it():
    text = "x2,y^2\nR = QQ[y,x];\nI = ideal(x2,xy)\ncycle:3\nQQ[a]; a2"
    assert read(text) == ["x2, y^2", "x^2, y*x", TRIANGLE, "a^2"]


def test_graph6_and_sparse6():
    triangle = "x1*x2, x1*x3, x2*x3"
    assert read(">>graph6<<Bw\nCh\nC\n:Bc\nB?") == [triangle, PATH, 3, "x1*x2, x1*x3", 5]


def test_letters_alone_are_read_as_graph6_with_a_notice():
    assert read("BW\nBw") == ["x1*x3, x2*x3", "x1*x2, x1*x3, x2*x3"]
    assert "--as ideals" in notices(b"BW\nBw")
    assert read("BW\nBw", form=FileForm.IDEALS) == ["B*W", "B*w"]


@pytest.mark.skipif(not shutil.which("nauty-geng"), reason="needs nauty")
@pytest.mark.parametrize(("size", "count"), [(2, 1), (3, 2), (4, 6), (6, 112)])
def test_both_of_nautys_forms_give_the_same_graphs(size, count):
    dense, sparse = (
        subprocess.check_output(["nauty-geng", "-cq", form, str(size)], text=True)
        for form in ("-g", "-s")
    )
    assert len(set(read(dense))) == count
    assert read(sparse) == read(dense)
    members = [entry.origin.member for entry in read_file(sparse.encode())]
    assert members == [f"graph6:{line}" for line in dense.split()]


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 4\n",
        "# path\n1,2\n\n3,2\n3,4\n2,1",
        "1 -- 2;\n2 -- 3;\n3 -- 4;",
        "1 2 {}\n2 3 {}\n3 4 {}",
        "A path\nsource;target\nx1;x2\nx2;x3\nx3;x4",
        "x1 x2\nx2 x3\nx3 x4",
    ],
)
def test_edge_list(text):
    (entry,) = read_file(text.encode())
    assert str(entry.ideal) == PATH
    assert entry.origin.graph.edges == ((0, 1), (1, 2), (2, 3))
    assert read_ideal(entry.origin.member).ideal == entry.ideal


def test_vertices_keep_their_names():
    assert read("0 1\n1 10") == ["x0*x1, x1*x10"]
    assert read("north south\nsouth east", form=FileForm.EDGES) == ["north*south, east*south"]


def test_a_bad_edge_spoils_the_graph():
    assert read("1 2\n2 3\n3 3\n3 4 5\n4 5") == [3, 4]
    assert read("from,to\n#N/A,2\nNaN,3\n3,4") == [2, 3]


def test_the_form_settles_an_ambiguous_file():
    assert read("a,b\nb,c", form=FileForm.EDGES) == ["a*b, b*c"]
    assert read("a,b\nb,c", form=FileForm.IDEALS) == ["a, b", "b, c"]


def test_a_column_of_monomials_is_not_silently_many_ideals():
    assert "each line as an ideal" in notices(b"xy,\nyz,\nzw")


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (b"a,b\nb,c", {}, "--as edges or --as ideals"),
        (b"4 3\n1 2\n2 3\n3 4", {}, "may count the vertices"),
        (b"1 2\n2 3", {"variables": "a,b,c"}, "leave out --vars"),
        (b"xy,yz", {"form": FileForm.CSV}, "no header"),
        (b"name,gens\nsquare,xy,yz", {}, "no header with a column called generators"),
        (b"generators,generators\nx,y", {}, "one generators column"),
        (gzip.compress(b"xy,yz", mtime=0), {}, "not a text file"),
        (b"x\ny\xe9", {"encoding": "utf-8"}, "line 2 is not valid utf-8"),
        ("# café à Łódź\n".encode() + b"x # \xe9", {}, "line 2 is not valid utf-8"),
        (b"name,generators\n", {}, "holds no ideal"),
        (b"x", {"encoding": "hex"}, "no text encoding"),
    ],
)
def test_fault_of_a_whole_file(data, options, cause):
    with pytest.raises(InputError, match=cause):
        list(read_file(data, **options))
