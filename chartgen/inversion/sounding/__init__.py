"""Inverting one thick bed at a time, on the tables."""
