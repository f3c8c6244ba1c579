"""Pages: the sheet and its grids, the chart families, and the album that binds them."""
