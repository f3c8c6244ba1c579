"""The chart book: its config, its families of charts, the album and the tables file."""
