"""Inverting many wells: in parallel, on a cluster if asked, and resuming where a run stopped."""
