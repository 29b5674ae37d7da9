"""Stream a source of ideals through the search, and keep only the hits and the tally."""
