"""Running cases: under limits, on Dask, and into the store."""
