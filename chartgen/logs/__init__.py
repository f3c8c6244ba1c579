"""Log files: reading and writing them, and what their curves and headers mean."""
