"""The voice of the workbench's page."""

from chartgen.options.voices import AS_FIELDS

__all__ = ["AS_FIELDS"]
