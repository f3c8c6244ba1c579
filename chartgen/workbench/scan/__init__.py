"""The Scan view: the paper, with its tracing over it."""
