"""Carlitz multiple polylogarithms and multizeta values."""
