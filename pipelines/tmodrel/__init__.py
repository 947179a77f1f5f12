"""Problems, sweeps and analysis for t-modules. The mathematics is in `tmodrel_engine`.

The names in `__all__` are the public API. Each is imported on first use, so that solving one
problem does not wait for Dask or pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._guard import RunError, interrupts_put_off

if TYPE_CHECKING:
    from tmodrel_engine import InputError, __version__

    from ._analysis import cost, distribution, export, load, problem_of, share, write_problem
    from ._certificates import certificate
    from ._report import plot_distribution, plot_finds, plot_share, plot_values, report
    from ._runner import dry_run, reproduce, sweep
    from ._solving import objects, solve, solve_all
    from ._store import status

__all__ = [
    "InputError",
    "RunError",
    "__version__",
    "certificate",
    "cost",
    "distribution",
    "dry_run",
    "export",
    "load",
    "objects",
    "plot_distribution",
    "plot_finds",
    "plot_share",
    "plot_values",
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
    "._analysis": (
        "cost",
        "distribution",
        "export",
        "load",
        "problem_of",
        "share",
        "write_problem",
    ),
    "._certificates": ("certificate",),
    "._runner": ("dry_run", "reproduce", "sweep"),
    "._report": ("plot_distribution", "plot_finds", "plot_share", "plot_values", "report"),
    "._solving": ("objects", "solve", "solve_all"),
    "._store": ("status",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            with interrupts_put_off(only_in_imports=True):
                globals()[name] = getattr(import_module(home, __name__), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
