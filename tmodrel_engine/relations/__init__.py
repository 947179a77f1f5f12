"""t-modules, and the linear relations among their points."""
