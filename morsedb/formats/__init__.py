"""Reading ideals and graphs; writing Macaulay2, LaTeX and pictures."""
