"""The interactive report: one HTML file, built on bokeh, that needs no network."""
