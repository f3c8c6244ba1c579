"""Rocks and their fluids: invasion, resistivity and saturation, clay, waters."""
