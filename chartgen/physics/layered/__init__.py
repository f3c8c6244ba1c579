"""A stack of horizontal layers, solved by mode matching."""
