"""The colours that mean the same in every picture."""

FILTRATE = "#0072b255"
MUD = "#8c8c8c"
INTERVAL = "#14406b40"
