"""The web catalog, a Datasette plugin."""
