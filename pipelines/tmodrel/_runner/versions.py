"""What made a result, and whether two machines run the same code."""

import hashlib
import platform
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path

import tmodrel_engine

_LIBRARIES = ("python-flint", "numpy", "numba", "galois", "dask", "distributed", "pyarrow")

_version = cache(version)


@cache
def engine_version() -> str:
    """The release, and a hash of the source: two checkouts can differ within one release."""
    digest = hashlib.sha256()
    for package in (Path(tmodrel_engine.__file__).parent, Path(__file__).parents[1]):
        for path in sorted(package.rglob("*.py")):
            digest.update(path.read_bytes())
    return f"{tmodrel_engine.__version__}+{digest.hexdigest()[:12]}"


def versions() -> dict[str, str]:
    return {
        "tmodrel": engine_version(),
        "python": platform.python_version(),
        **{n: _version(n) for n in _LIBRARIES},
    }


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
