"""The words for a bed's rock, and for the country rock around it."""

ROCKS = ("shale", "sand", "tight")
"""`sand` is any permeable rock."""
SETTINGS = ("basin", "carbonate", "crystalline", "alluvium", "coal")
