"""Exchange between catalogs, as facts that name no row.

`facts` draws them from a catalog, and `text` writes and reads them as lines. On the way in,
`dossiers` validates those that are new, `rechecking` recomputes what it can, `claims` compares
them with what is stored, and `merging` stores them.
"""
