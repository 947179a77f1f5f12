"""Where servers listen, unless the user says otherwise, and how ours are stopped."""

from contextlib import suppress
from typing import Any

LOOPBACK = "127.0.0.1"
_CLOSING_SECONDS = 15


def close_cluster(cluster: Any) -> None:
    """Stop a scheduler of this process, even if some of its workers do not answer."""
    with suppress(Exception):
        cluster.close(timeout=_CLOSING_SECONDS)
