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
SECTIONS = by_section(KEYS.values())
OTHER_NAMES = {
    other: name for name, key in KEYS.items() for other in (key.keyword, key.alias) if other
}
PLOTS = {"all": ("html", "pdf"), "pdf": ("pdf",), "html": ("html",), "none": ()}
A_PATH = Key("", Kind.FILE, shape=PATH)
"""A well file's `log` and `defaults`."""
