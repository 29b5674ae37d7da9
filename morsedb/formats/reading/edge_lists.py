"""Files with the edges of one graph: bare, under a header, or in DIMACS, Pajek, DOT or GML."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from morsedb.errors import InputError
from morsedb.formats.reading.edges import EDGE, edge_entry, read_edge
from morsedb.formats.reading.forms import AmbiguousFormError, FileForm
from morsedb.formats.reading.lines import Line
from morsedb.formats.reading.result import BadLine, Reading
from morsedb.formats.reading.source import HASH, quoted, without_points
from morsedb.formats.reading.spreadsheets import find_header
from morsedb.formats.reading.tables import are_minimal, is_nested, rows_of

COLUMNS = ({"source", "target"}, {"from", "to"})

_COMMENT = re.compile(rf"^\s*+(?:--|\|[ :]*+---|%|//|```|sep=).*|{HASH}.*")
_LETTERED = re.compile(r"[^\W\d_]_?[0-9]*'*")
_COLUMN_WORDS = re.compile(
    r"(?i)\W*+(?:node|vert|end|src|dst|dest|source|target|from|to\b|head|tail|start|first|second"
    r"|left|right|col|id\b|edge)"
)
_LETTER_HEADERS = (["u", "v"], ["i", "j"], ["v1", "v2"], ["n1", "n2"])
_WITH_DATA = re.compile(r"\s*+[0-9]++[\s,;]++[0-9]++[\s,;]++(\S.*)")
_DIMACS = re.compile(r"p\s++[a-z]++\s++[0-9]++\s++([0-9]{1,9})\s*+")
_MARKED = re.compile(
    r"(?im)^ *+(?:p\s++[a-z]++ ++[0-9]++ ++[0-9]++\s*?$|\*vertices\b|%%MatrixMarket"
    r"|(?:strict )?graph(?: *+\w*+ *+\{\s*+(?![{\w]++[,*])|\s*+\[\s)|<graphml)"
)
_DOT_PATH = re.compile(r"(?<![\w\"])\"?\w++\"?(?:\s*+--\s*+\"?\w++\"?)++")
_PRINTED = re.compile(
    r"\s*+(?:(?:>>>|sage:) \w++\.edges(?:\(\))?+\s*+)?+(?:EdgeView\(\[|\[(?=\(\S++ \S++ None\))"
    r"|(?:Graph\[)?+\{(?=\w++ *+(?:<->|\\\[UndirectedEdge\])))([^=]*?)[\]}][)\]]?+\s*+"
)
"""A list of edges as networkx, Sage or Mathematica prints it."""
_GRAPH_TITLE = re.compile(r"(?i)\s*+[#%]\s*+graph\W*+[0-9]")
_ENDS = re.compile(r"\bsource[\s=]++\"?(\w++)\"?\s++target[\s=]++\"?(\w++)")


def is_marked(lines: Sequence[str]) -> bool:
    """Whether a file says that it is in one of the formats for graphs."""
    text = "\n".join(lines[:200])
    if _PRINTED.fullmatch(text):
        return True
    found = _MARKED.search(text)
    return bool(found and ("{" not in found[0] or ("--" in text and "deal" not in text)))


def is_edge_list(lines: Sequence[str]) -> bool:
    """Whether most lines are pairs that can only be edges."""
    listed, header = _without_header(_uncommented(lines))
    if _have_data(listed):
        return True
    edges = [edge for _, text in listed if (edge := EDGE.fullmatch(text))]
    if 2 * sum(edge[1].isdigit() and edge[3].isdigit() for edge in edges) > len(listed):
        return _are_no_exponents(edges, header) if len(edges) == len(listed) else True
    if len(edges) < max(2, len(listed)):
        return False
    if all(edge[2] and edge[2] not in ",;|" for edge in edges) and (header or "--" in listed[0][1]):
        return True
    if header and all(map(_COLUMN_WORDS.match, header)):
        return True
    lettered = all(_LETTERED.fullmatch(end) for edge in edges for end in edge.group(1, 3))
    if lettered and any(edge[2] in (",", ";") for edge in edges):
        raise AmbiguousFormError(FileForm.EDGES, FileForm.IDEALS)
    return lettered


def _have_data(lines: list[Line]) -> bool:
    """Whether every line is two numbers and more, which somewhere is a fraction or a word."""
    rows = [_WITH_DATA.fullmatch(text) for _, text in lines]
    return all(rows) and any(row and re.search(r"[0-9]\.[0-9]|[A-Za-z]", row[1]) for row in rows)


def _are_no_exponents(edges: list[re.Match[str]], header: list[str]) -> bool:
    """Pairs of numbers are edges, unless they are also the exponents of minimal generators."""
    if not all(end.isdigit() and len(end) < 10 for edge in edges for end in edge.group(1, 3)):
        return True
    first, *rest = pairs = [(int(edge[1]), int(edge[3])) for edge in edges]
    is_counted = first == (len(rest), 2) and not header
    vectors = rest if is_counted else pairs
    has_loop = any(u == v for u, v in pairs)
    has_powers = len(pairs) > 2 and all(0 in side for side in zip(*vectors, strict=True))
    is_named = header and all(map(_LETTERED.fullmatch, header)) and header not in _LETTER_HEADERS
    if not any(edge[2] and "-" in edge[2] for edge in edges) and len(vectors) > 1:
        if are_minimal(vectors) and (is_counted or is_named or has_loop or has_powers):
            if has_loop:
                return False
            raise AmbiguousFormError(FileForm.EDGES, FileForm.EXPONENTS)
        if is_counted and has_powers:
            raise AmbiguousFormError(FileForm.EDGES, FileForm.EXPONENTS)
    ends = {end for pair in rest for end in pair}
    # Some vertices may be on no edge; the count then shows by being the one pair that descends.
    stands_out = len(rest) > 2 and all(u < v <= first[0] > first[1] for u, v in rest)
    if not header and first[1] == len(rest) and (first[0] == len(ends) or stands_out):
        raise InputError(
            "the first line may count the vertices and edges: delete it, "
            "or use --as edges if it is an edge"
        )
    return True


def read_edge_list(lines: Sequence[str]) -> Iterator[Reading | BadLine]:
    """With an edge missing it would be another graph, so any bad line spoils the whole list."""
    listed, header = _marked_edges(lines) if is_marked(lines) else _edge_lines(lines)
    if sum(bool(_GRAPH_TITLE.match(line)) for line in lines) > 1:
        raise InputError("the comments name several graphs; give each edge list its own file")
    edges = []
    for number, text in listed:
        try:
            edges.append(read_edge(text))
        except InputError as error:
            is_set = re.fullmatch(r"[0-9]++(?:[\s,]++[0-9]++){2,}+", text.strip())
            advice = "; for facets use --as facets or --as stanley-reisner" if is_set else ""
            yield BadLine(number, f"{error}{advice}")
    if edges and len(edges) == len(listed):
        if len({bool(re.match(r"\W*+\d", text)) for _, text in listed}) > 1:
            raise InputError("some edges join numbers and some join names; is one line a header?")
        notices = [f"skipped the header {quoted(' '.join(header))}"] if header else []
        gaps = (lines[a : b - 1] for (a, _), (b, _) in pairwise(listed))
        if 0 < sum(any(not line.strip() for line in gap) for gap in gaps) < len(listed) - 1:
            notices.append("read the blocks between blank lines as one graph")
        yield edge_entry(edges).noting(*notices).on_line(listed[0][0])


def _uncommented(lines: Sequence[str], skipped: int = 0) -> list[Line]:
    texts = (_COMMENT.sub("", without_points(line)) for line in lines[skipped:])
    return [(n, text) for n, text in enumerate(texts, skipped + 1) if text.strip(",;\t\xa0 ")]


def _edge_lines(lines: Sequence[str]) -> tuple[list[Line], list[str]]:
    """The lines that should be edges, and the words of a header that had to be guessed."""
    if header := find_header(lines, *COLUMNS):
        listed = _uncommented(lines, header.line)
        if header.columns[0] and len(list(filter(None, header.columns))) == 2:
            return listed, []
        places = [p for p, name in enumerate(header.columns) if any(name in c for c in COLUMNS)]
        split = ((number, text.split(header.delimiter)) for number, text in listed)
        return [(n, " ".join(cells[p] for p in places if p < len(cells))) for n, cells in split], []
    listed = _uncommented(lines)
    if is_nested(stripped := [(number, text.strip()) for number, text in listed]):
        return [(row.line, " ".join(row.cells)) for row in rows_of(stripped)], []
    listed, words = _without_header(listed)
    rows = rows_of(listed)
    has_weights = words or {row.cells[-1] for row in rows} == {"1"}
    if _have_data(listed) or (has_weights and all(len(row.cells) == 3 for row in rows)):
        listed = [(row.line, " ".join(row.cells[:2])) for row in rows]
    return listed, words


def _without_header(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """Words above numbers are a header. Above names, they are if they recur nowhere below."""
    is_numeric = [bool(re.match(r"\W*+[0-9]++(?!\w)", text)) for _, text in lines[:50]]
    if any(is_numeric) and (start := is_numeric.index(True)) <= 3 and all(is_numeric[start:][:2]):
        above = " ".join(text for _, text in lines[:start])
        if start == 0 and len(lines) > 2 and lines[0][1].strip(",; ") == _order(lines[1:]):
            return lines[1:], [lines[0][1].strip()]
        if len(lines) > 2 * start and not re.search(r"[=(^*]|#N/A|NaN", above):
            return lines[start:], re.findall(r"\w++", above)
    if len(lines) > 2 and len(words := re.findall(r"\w++", lines[0][1])) > 1:
        below = {word for _, text in lines[1:2000] for word in re.findall(r"\w++", text)}
        are_titles = all(map(_COLUMN_WORDS.match, words)) or words in _LETTER_HEADERS[2:]
        stems = {word.rstrip("0123456789_") for word in below}
        if are_titles and stems.isdisjoint(word.rstrip("0123456789_") for word in words):
            return lines[1:], words
    return lines, []


def _order(lines: list[Line]) -> str:
    """The number of vertices, with which some programs begin a list."""
    return str(len({word for _, text in lines for word in re.findall(r"\w++", text)}))


def _marked_edges(lines: Sequence[str]) -> tuple[list[Line], list[str]]:
    text = "\n".join(lines)
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if problems := [found for _, line in filled if (found := _DIMACS.fullmatch(line))]:
        if len(problems) > 1:
            raise InputError("a DIMACS file holds one graph, and this has several lines with p")
        unweighted = re.compile(r"^e(?:(\s++\S++\s++\S++)\s++[-.0-9]++$)?")
        edges = [(n, unweighted.sub(r"\1", s)) for n, s in filled if s[0] not in "cpn#%"]
        return _counted(edges, int(problems[0][1])), []
    if printed := _PRINTED.fullmatch(text):
        listed = printed[1].replace(", None)", ")").replace("\\[UndirectedEdge]", "<->")
        return [(1, edge) for edge in re.split(r"(?<=\))," if "(" in listed else ",", listed)], []
    if "%%MatrixMarket" in text:
        rows = rows_of(_uncommented(lines))
        if not rows or len(rows[0].cells) != 3 or rows[0].cells[0] != rows[0].cells[1]:
            raise InputError("this is not a square matrix in Matrix Market's coordinate format")
        edges = [(row.line, " ".join(row.cells[:2])) for row in rows[1:]]
        return _counted(edges, rows[0].numbers()[2]), []
    if re.search(r"(?im)^ *+\*vertices", text):
        return _pajek_edges(filled), []
    if ends := _ENDS.findall(text):
        if len(ends) != len(re.findall(r"\bedge\s*+\[|<edge\b", text)):
            raise InputError("some edges of this graph are not understood")
        return [(1, f"{u} {v}") for u, v in ends], []
    code = re.sub(r"\[[^\[\]]*+\]|//.*|#.*|/\*(?s:.*?)\*/", "", text)
    paths = [re.findall(r"\w++", path) for path in _DOT_PATH.findall(code)]
    edges = [(1, f"{u} {v}") for path in paths for u, v in pairwise(path)]
    if len(edges) != code.count("--") or len(re.findall(r"\bgraph\b[\w ]*+\{", code)) > 1:
        raise InputError("give one graph, with each edge as a -- b")
    return edges, []


def _counted(edges: list[Line], promised: int) -> list[Line]:
    """Some collections list each edge from both ends, but count it once."""
    if len(edges) not in (promised, 2 * promised):
        raise InputError(f"the file promises {promised} edges and has {len(edges)}; is it whole?")
    return edges


def _pajek_edges(lines: list[Line]) -> list[Line]:
    edges, section = [], ""
    for number, text in lines:
        if text.startswith("*"):
            section = text.split()[0].lower()
            if section not in ("*network", "*vertices", "*edges", "*arcs"):
                raise InputError(f"line {number}: list the graph under *Edges")
        elif section in ("*edges", "*arcs") and not text.startswith("%"):
            edges.append((number, " ".join(text.split()[:2])))
    return edges
