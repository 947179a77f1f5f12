"""Problems, sweeps and analysis for t-modules. The mathematics is in `tmodrel_engine`.

The names in `__all__` are the public API. Each is imported on first use, so that solving one
problem does not wait for Dask or pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tmodrel_engine import InputError, __version__

    from ._analysis.exporting import export
    from ._analysis.loading import load
    from ._analysis.reporting import report
    from ._analysis.rows import problem_of, write_problem
    from ._analysis.summaries import cost, distribution, share
    from ._runner.errors import RunError
    from ._runner.reproducing import reproduce
    from ._runner.solving import objects, solve, solve_all
    from ._runner.sweeping import sweep
    from ._store.stored import status

__all__ = [
    "InputError",
    "RunError",
    "__version__",
    "cost",
    "distribution",
    "export",
    "load",
    "objects",
    "problem_of",
    "report",
    "reproduce",
    "share",
    "solve",
    "solve_all",
    "status",
    "sweep",
    "write_problem",
]

_HOMES = {
    "tmodrel_engine": ("InputError", "__version__"),
    "._analysis.exporting": ("export",),
    "._analysis.loading": ("load",),
    "._analysis.reporting": ("report",),
    "._analysis.rows": ("problem_of", "write_problem"),
    "._analysis.summaries": ("cost", "distribution", "share"),
    "._runner.errors": ("RunError",),
    "._runner.reproducing": ("reproduce",),
    "._runner.solving": ("objects", "solve", "solve_all"),
    "._runner.sweeping": ("sweep",),
    "._store.stored": ("status",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
