"""Morse matchings, their resolutions, and the search over orders."""
