"""Results as Macaulay2, LaTeX, tables and words."""
