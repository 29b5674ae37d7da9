"""Graphs, enumerations, random models, and the registry of named families."""
