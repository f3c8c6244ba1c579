"""The words for a bed's rock, and for the country rock around it."""

from chartgen.errors import ChartgenError, suggest

ROCKS = ("shale", "sand", "tight")
"""`sand` is any permeable rock."""
SETTINGS = ("basin", "carbonate", "crystalline", "alluvium", "coal")


def setting_named(word: object) -> str:
    """The one of `SETTINGS` that a user means."""
    if (name := str(word).strip().lower()) not in SETTINGS:
        raise ChartgenError(f"there is no setting '{word}'. {suggest(name, SETTINGS)}")
    return name
