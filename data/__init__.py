"""The shipped results, and the programs that make them."""
