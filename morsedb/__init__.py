"""A catalog of Morse resolutions of monomial ideals."""
