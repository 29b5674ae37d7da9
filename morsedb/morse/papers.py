"""The papers whose mathematics is used here. Kinds and properties name those behind them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Paper:
    """A work to cite. What could not be confirmed from a source is left blank."""

    key: str
    authors: tuple[str, ...]
    """Each as ``Family, Given``."""
    title: str
    year: str = ""
    journal: str = ""
    volume: str = ""
    pages: str = ""
    doi: str = ""
    arxiv: str = ""


BATZIES_WELKER = Paper(
    key="BatziesWelker",
    authors=("Batzies, E.", "Welker, Volkmar"),
    title="Discrete Morse theory for cellular resolutions",
    journal="J. Reine Angew. Math.",
    volume="543",
    year="2002",
)
BAYER_PEEVA_STURMFELS = Paper(
    key="BayerPeevaSturmfels",
    authors=("Bayer, Dave", "Peeva, Irena", "Sturmfels, Bernd"),
    title="Monomial resolutions",
    year="1998",
    arxiv="alg-geom/9610012",
)
GASHAROV_PEEVA_WELKER = Paper(
    key="GasharovPeevaWelker",
    authors=("Gasharov, Vesselin", "Peeva, Irena", "Welker, Volkmar"),
    title="The lcm-lattice in monomial resolutions",
    journal="Math. Res. Lett.",
    volume="6",
    year="1999",
    pages="521–532",
    doi="10.4310/MRL.1999.v6.n5.a5",
)
CHAU_KARA = Paper(
    key="ChauKara",
    authors=("Chau, Trung", "Kara, Selvi"),
    title="Barile-Macchia resolutions",
    year="2022",
    doi="10.1007/s10801-023-01293-9",
    arxiv="2211.04640",
)
CHAU_KARA_OKEEFE = Paper(
    key="ChauKaraOKeefe",
    authors=("Chau, Trung", "Kara, Selvi", "O'Keefe, Augustine"),
    title="The MorseResolutions package for Macaulay2",
)
POWERS_OF_GRAPHS = Paper(
    key="ChauHaMaithaniPowers",
    authors=("Chau, Trung", "Hà, Tài Huy", "Maithani, Aryaman"),
    title="Minimal cellular resolutions of powers of graphs",
    year="2024",
    arxiv="2404.04380",
)
GENERALIZED_RESOLUTIONS = Paper(
    key="ChauHaMaithaniGeneralized",
    authors=POWERS_OF_GRAPHS.authors,
    title="Monomial ideals with minimal generalized Barile-Macchia resolutions",
    year="2024",
    arxiv="2412.11843",
)
PRUNED_RESOLUTIONS = Paper(
    key="AlvarezMontanerFernandezRamosGimenez",
    authors=("Àlvarez Montaner, Josep", "Fernández-Ramos, Oscar", "Gimenez, Philippe"),
    title="Pruned cellular free resolutions of monomial ideals",
    journal="J. Algebra",
    volume="541",
    year="2020",
    pages="126–145",
    arxiv="1701.01134",
)

ON_LATTICES = GASHAROV_PEEVA_WELKER
"""Behind every result, since each is computed on the lcm lattice."""
ON_SUB_IDEALS = POWERS_OF_GRAPHS
"""Behind a no that is inherited from a sub-ideal."""
