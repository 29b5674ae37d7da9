"""What findings assert about a lattice, so that two that disagree are noticed."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from morsedb.algebra.betti import Betti
from morsedb.formats.writing.words import chain, spaced
from morsedb.morse.listing import Listing
from morsedb.morse.properties import BRIDGE_FRIENDLY, ORDER_PROPERTIES, PROPERTIES
from morsedb.store.findings import Decision, Distribution, Finding, GoodOrders, Known, Topic


class Claim(NamedTuple):
    subject: str
    value: object
    words: str


def betti_words(betti: Betti) -> str:
    """The totals, and what else tells two tables with the same totals apart."""
    torsion = f", torsion {spaced(sorted(betti.torsion))}" if betti.torsion else ""
    return f"{spaced(betti.totals(0))} (at {len(betti.homology):,} lcms{torsion})"


def question_of(finding: Finding) -> Hashable:
    """A lattice holds one finding for each of these."""
    match finding:
        case Decision(topic) | GoodOrders(topic):
            return type(finding).__name__, topic
        case Listing(kind, orders):
            return kind, orders
        case Betti() | Distribution():
            return type(finding).__name__
    return finding.goal, finding.characteristic, finding.seconds, finding.gigabytes


def contradictions(
    stored: Sequence[Finding], incoming: Sequence[Finding], atoms: Sequence[str]
) -> Iterator[str]:
    """Where an incoming finding disagrees with any other. ``atoms`` names the generators."""
    betti = next((each for each in (*stored, *incoming) if isinstance(each, Betti)), None)
    reader = _Claims(betti, atoms)
    first: dict[str, tuple[Claim, str]] = {}
    for side, findings in (("here", stored), ("in the import", incoming)):
        for claim in (claim for finding in findings for claim in reader.of(finding)):
            earlier, its_side = first.setdefault(claim.subject, (claim, side))
            if findings is incoming and claim.value != earlier.value:
                yield f"{claim.subject}: {earlier.words} {its_side}, but {claim.words} {side}"


class _Claims:
    def __init__(self, betti: Betti | None, atoms: Sequence[str]) -> None:
        self._betti = betti
        self._atoms = atoms
        self._known = Known(torsion=betti.torsion if betti else None)

    def of(self, finding: Finding) -> Iterator[Claim]:
        match finding:
            case Betti():
                yield Claim("the Betti numbers", finding, betti_words(finding))
            case Decision(topic, verdict) if verdict.holds:
                yield from self._holds(topic, "yes")
            case Decision((name, p)):
                yield Claim(self._subject(name, p), False, "no")
            case GoodOrders(topic, diagram):
                count = diagram.count
                yield Claim(f"the orders that are {self._subject(*topic)}", count, str(count))
                yield from self._holds(topic, f"yes (by {count} orders)")
            case Listing():
                yield from self._of_matching(finding)
            case Distribution(shares):
                counts = sorted((ranks, share.orders) for ranks, share in shares.items())
                words = ", ".join(f"{count} with {spaced(ranks)}" for ranks, count in counts)
                yield Claim("the orders by their ranks", counts, words)

    def _subject(self, name: str, characteristic: int) -> str:
        return str(self._known.topic(PROPERTIES[name], characteristic))

    def _holds(self, topic: Topic, words: str) -> Iterator[Claim]:
        """The property holds, and so do those that follow from it."""
        name, p = topic
        property = PROPERTIES[name]
        primes = self._betti.characteristics if self._betti else [0]
        yield Claim(self._subject(name, p), True, words)
        for weaker in PROPERTIES.values():
            if property in weaker.implied_by:
                for each in [p] if property.depends_on_field else primes:
                    yield Claim(self._subject(weaker.name, each), True, f"yes (being {name})")

    def _of_matching(self, listing: Listing) -> Iterator[Claim]:
        orders = " and ".join(chain(self._atoms[g] for g in order) for order in listing.orders)
        matching = f"the {listing.kind} matching of {orders}"
        yield Claim(f"the ranks of {matching}", listing.ranks, spaced(listing.ranks))
        is_minimal = self._betti and sum(listing.ranks) == sum(self._betti.totals(0))
        for property in ORDER_PROPERTIES.values():
            is_good = listing.keeps_every_edge if property is BRIDGE_FRIENDLY else is_minimal
            if property.kind.name == listing.kind and is_good:
                yield from self._holds(Topic(property.name, 0), f"yes (by {matching})")
