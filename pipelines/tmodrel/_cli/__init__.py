"""The `tmodrel` command."""
