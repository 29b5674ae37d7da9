"""The SQLite catalog: its schema, its queries and its research records."""
