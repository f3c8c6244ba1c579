"""The options of `interpret`, which are a well file's keys and the workbench's fields too."""

from chartgen.options.key import FLAG, LIST, ONE, PATH, PATHS, TABLE, Key, in_shape, parsed
from chartgen.options.kinds import Kind
from chartgen.options.table import (
    BED_KEYS,
    KNOWLEDGE,
    PICTURES,
    SALINITY,
    SATURATION,
    STUDY,
    WATER,
    WELL,
    by_section,
    of_groups,
)

__all__ = ["BED_KEYS", "FLAG", "LIST", "ONE", "PATHS", "TABLE", "Key", "Kind", "in_shape", "parsed"]

KEYS = of_groups(WELL, KNOWLEDGE, STUDY, PICTURES, WATER, SALINITY, SATURATION)
OF_THE_FIT = ("setting", "ri", "di", "anisotropy")
"""The options of the rock that a zone can have."""
ZONE_KEYS = {name: KEYS[name] for name in (*OF_THE_FIT, "pay")} | {
    name: key
    for name, key in of_groups(WATER, SALINITY, SATURATION).items()
    if name not in ("samples", "sample", "screen")  # each of these has its own depths
}
TABLES = ("bed", "zone")
"""What a well file holds as lists of tables."""
SECTIONS = by_section(KEYS.values())
OTHER_NAMES = {
    other: name for name, key in KEYS.items() for other in (key.keyword, key.alias) if other
}
PLOTS = {"all": ("html", "pdf"), "pdf": ("pdf",), "html": ("html",), "none": ()}
A_PATH = Key("", Kind.FILE, shape=PATH)
"""A well file's `log` and `defaults`."""
