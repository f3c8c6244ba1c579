"""Whole wells: from log files, through the physics, to result files."""
