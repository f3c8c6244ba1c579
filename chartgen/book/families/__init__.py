"""One module for each family of charts. Each has a `FAMILY`."""

FAMILIES = (
    "departure",
    "palettes",
    "apparent",
    "ambiguity",
    "correction",
    "thickness",
    "thin",
    "shapes",
    "sp",
    "fluids",
    "anisotropy",
    "radial",
    "tornado",
)
"""In the order of the album."""
