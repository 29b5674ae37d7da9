"""Small ideals on which the properties differ."""

PROJECTIVE_PLANE = "abc,abd,ace,adf,aef,bcf,bde,bef,cde,cdf"
SEVEN_VERTEX_BIPARTITE = "ac,ad,ae,bc,bd,be,af,bg"
SCARF_OF_SIX = "fghij,cdeij,bdegh,acefh,abdfj,abcgi"
SCARF_OF_SEVEN = "abcegijknp,acdefhijkmr,bcdfiklmoq,abdghjlmnor,abefghklmpqr,cdefghnopqr,ijklmnopqr"
