"""Sweep specifications, and the cases that they stand for."""
