"""Running a sweep or a reproduction: on Dask, and into the store."""

from .chunk import StageWork
from .cluster import Cluster, ClusterChoice
from .estimate import dry_run, estimate_sweep
from .jobs import Jobs, job_results
from .local import load_for_workers
from .progress import Progress
from .recalling import recalled
from .reproducing import reproduce, run_reproduction, stored_options
from .sweeping import run_sweep, sweep

__all__ = [
    "Cluster",
    "ClusterChoice",
    "Jobs",
    "Progress",
    "StageWork",
    "dry_run",
    "estimate_sweep",
    "job_results",
    "load_for_workers",
    "recalled",
    "reproduce",
    "run_reproduction",
    "run_sweep",
    "stored_options",
    "sweep",
]
