"""The colours that mean the same in every picture."""

FILTRATE = "#0072b255"
MUD = "#8c8c8c"
SALINITY = ("#cfeaf7", "#8fd0a8", "#e8a23c", "#c2502e", "#5e1f3d")
"""From fresh water to brine. They also run from light to dark."""
ROCKS = ("#d9dcd4", "#fbe9a2", "#bcd9ee")
"""Shale, sand and tight rock."""
VERDICTS = ("#d8eedf", "#f5c451", "#e0765a")
"""Sound, doubtful and unusable. They also run from light to dark."""
SETTINGS = ("#ece7da", "#d5e6f3", "#f0dce2", "#f7f1c9", "#d6d6d6")
"""Basin, carbonate, crystalline, alluvium and coal."""
FLOOR = "#6a2c85"
PAY = "#8fd18a"
OVER_ONE = "#f08c4a"
"""Marks an Sw that is off its scale."""
