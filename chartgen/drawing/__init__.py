"""Paper, type, grids, labels and tracks. Nothing here knows any geophysics."""
