"""Tables of Ra/Rm: their grids, filling, storage and lookup."""
