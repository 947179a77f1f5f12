"""A child process under limits on time and memory, whose death costs one case."""

from .child import BATCH, PREPARING, CaseLimits
from .errors import RunError
from .forks import ONE_THREAD, Fork, fork_from_here, last_output, scratch_file
from .guard import AbandonedError, DeathError, Guard
from .interrupts import interrupts_put_off

__all__ = [
    "BATCH",
    "ONE_THREAD",
    "PREPARING",
    "AbandonedError",
    "CaseLimits",
    "DeathError",
    "Fork",
    "Guard",
    "RunError",
    "fork_from_here",
    "interrupts_put_off",
    "last_output",
    "scratch_file",
]
