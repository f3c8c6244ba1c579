"""A cross-section: its wells, what is joined between them, and its plan."""
