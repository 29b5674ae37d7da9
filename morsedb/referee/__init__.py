"""A second computation of every result, from the definitions. It shares no code with the search."""
