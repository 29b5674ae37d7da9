"""The named examples of published papers: a name, the ideal, a remark and its source."""

PACKAGE = "Chau, Kara and O'Keefe, The MorseResolutions package for Macaulay2"
GRAPHS = "Chau, Hà and Maithani, arXiv 2404.04380"
GENERALIZED = "Chau, Hà and Maithani, arXiv 2412.11843"
REISNER = "Reisner, Cohen-Macaulay quotients of polynomial rings, 1976"

# fmt: off
LITERATURE = [
    ("paper-square", "yz,xy,wx,wz",
     "The paper's running example.", f"{PACKAGE}, Example 2.8"),
    ("paper-triangle", "xy,yz,xz",
     "The paper lists its bridge-friendly orders.", f"{PACKAGE}, Section 3.1"),
    ("paper-six-generators", "x1x2x3x4,x2x3x5x6,x1x2x5,x1x2x7,x2x3x8,x7x8",
     "The paper's example of v_L and m_L, with the first generator largest.",
     f"{PACKAGE}, Example 2.4"),
    ("paper-nine-cycle", "cycle:9",
     "The first cycle that is not bridge-minimal.", f"{PACKAGE}, Table 1"),
    ("five-vertex-path", "ab,bc,cd,de",
     "A tree outside the classification of Lyubeznik-minimal graphs.", GRAPHS),
    ("four-vertex-clique", "ab,ac,ad,bc,bd,cd",
     "A chordal graph outside the classification of the bridge-friendly ones.", GRAPHS),
    ("seven-vertex-bipartite", "ac,ad,ae,bc,bd,be,af,bg",
     "Every graph with fewer vertices is bridge-minimal.", GENERALIZED),
    ("triangle-cubed", "(xy,yz,xz)^3",
     "The last power of the triangle that is bridge-friendly.", GRAPHS),
    ("projective-plane", "abc,abd,ace,adf,aef,bcf,bde,bef,cde,cdf",
     "The six-vertex real projective plane, whose Betti numbers depend on the field.", REISNER),
]
# fmt: on
