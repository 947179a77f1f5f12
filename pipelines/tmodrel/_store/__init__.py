"""The folder of a sweep: its manifest, and its rows in Parquet."""
