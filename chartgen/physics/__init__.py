"""Arrays in, arrays out. Nothing here knows of files or plots."""
