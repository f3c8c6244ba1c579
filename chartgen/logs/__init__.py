"""LAS and delimited text, in and out. Nothing here knows any physics."""
