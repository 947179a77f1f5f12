"""The `tmodrel` command."""

import os

from .._guard import ONE_THREAD

__all__ = ["main"]


def main() -> None:
    # Workers and children are copies of this process, so this must come before NumPy is imported.
    os.environ.update(ONE_THREAD)
    from .program import run_command

    run_command()
