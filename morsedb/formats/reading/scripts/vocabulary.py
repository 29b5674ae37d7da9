"""What a statement is about, told from its words where it cannot be followed."""

import re

_RESOLVING = "betti minimalBetti betti_table res resolution freeResolution free_resolution mres"
_REPORTING = """
    BettiDiagram BettiMatrix BettiNumbers BettiTable Depth Dimension FreeResolution Hilbert
    HilbertSeries MinimalFreeResolution Print PrintBettiDiagram PrintLn Println Res Sprint
    ass assert associatedPrimes attrib char clearAll codim coker cokernel comodule debug degree
    degrees depth describe dim dimension display end execute exit export fres from height help
    hilb hilbertFunction hilbertPolynomial hilbertSeries hilbert_series import inject_variables
    installPackage irreducibleDecomposition kill latex length LIB load loadPackage lres
    minimalPrimes minimal_primes minAssGTZ minres module mult needs needsPackage net netList
    newPackage ngens nres numgens option pdim peek plot primaryDecomposition
    primary_decomposition primdecGTZ primdecSY print printf println quit quo quotient_ring reg
    regularity restart show size sres string syz tex texMath toExternalString toString type using
    vdim viewHelp write graded_free_resolution
"""
_REPORTS = frozenset(f"{_RESOLVING} {_REPORTING}".split())
_PREDICATE = re.compile(r"(?:[Ii]s|has)[A-Z_]")
_WORD = re.compile(r"[^\W\d]\w*+")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"')
_MAKES_IDEAL = re.compile(
    r"[Ii]deal\b(?! *+=)|\b(?:intersect|saturat|polariz|integralClosure|symbolicPower|radical"
    r"|quotient\b|frobenius|leadTerm|dual\b|substitute|sub\b|subst\b|[Gg]raph\b|graphs\.)"
)
_DEFINES_FUNCTION = re.compile(
    r"(?:static +)?(?:proc|def|function|procedure|[Dd]efine)\b"
    r"|[\w ()',]++:?=\s*+(?:(?:\([^()]*+\)|\w++)\s*+[-]>|method\b|function\b|func<)"
)
_CHANGED = re.compile(
    r"(?<![\w.])(\w++)(?:\[[^\[\]]*+\]|#\S++)?+\s*+[-+*:]?=(?![=>])"
    r"|\b(\w++)\.(?:add|delete|remove|append|extend|insert|pop|relabel|merge|subdivide|clear)"
    r"|\w!\(\s*+(\w++)|(?:~|\bref )(\w++)"
)
_INNER_IDEAL = re.compile(
    r"(?:(?<!\()\(++)?+\b(?:\w++\.)?(?:monomial|edge|cover)?[Ii]deal\b"
    r"|(?:(?<=coker[ (])|(?<=cokernel[ (]))matrix *+\{\{[^{}]*+\}\}"
)
_CYCLIC_MODULE = re.compile(r"\(?\w++\^1\)? *+/")
_MAKES_GRAPH = re.compile(
    r"(?i)complement|line_?graph|subgraph|induced|union|join|product|power|whisker|contract"
    r"|delete|remove|add_"
)


def is_report(text: str) -> bool:
    """Whether a statement prints, loads or measures something, and so defines no ideal.

    >>> is_report("betti res I"), is_report("I.dimension()"), is_report("saturate(I, x)")
    (True, True, False)
    """
    code = re.sub(r"^(?:elapsedTime|time)\b", "", _STRING.sub("", text))
    methods = re.findall(r"\.(\w++)\(", code)
    head = (
        methods[-1] if methods and re.match(r"\w++\.", code) else "".join(_WORD.findall(code)[:1])
    )
    is_asked = _PREDICATE.match(head) or _CYCLIC_MODULE.match(code)
    return head in _REPORTS or bool(is_asked) or "==" in code or "<<" in code


def resolves(text: str) -> bool:
    return not words(text).isdisjoint(_RESOLVING.split())


def may_make_graph(text: str) -> bool:
    return bool(_MAKES_GRAPH.search(text))


def may_make_ideal(text: str) -> bool:
    return bool(_MAKES_IDEAL.search(_STRING.sub('""', text)))


def defines_function(text: str) -> bool:
    return bool(_DEFINES_FUNCTION.match(text))


def words(text: str) -> set[str]:
    return set(_WORD.findall(text)) | set(re.findall(r"[^\W\d_][^\W_]*+", text))


def changed_names(text: str) -> set[str]:
    """The names that a statement may assign to, or whose values it may alter."""
    return {"".join(groups) for groups in _CHANGED.findall(_STRING.sub("", text))}


def inner_ideal(text: str) -> str | None:
    """The ideal in a report such as ``betti res ideal(x, y)``, or in a cyclic module."""
    found = _INNER_IDEAL.search(text)
    if not found or "==" in text:
        return None
    inner = text[found.start() :]
    surplus = inner.count(")") - inner.count("(")
    return inner.removesuffix(")" * surplus) if surplus > 0 else inner
