"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

import sys
import time
from collections.abc import Sequence
from typing import Any

from tqdm import tqdm

_WAIT_NOTICE_SECONDS = 30
_LINE_SECONDS = 10
_MOST_LISTED = 5


def notify(message: str) -> None:
    """Say what the user must hear, even with no progress shown."""
    if sys.stderr:
        tqdm.write(message, file=sys.stderr)


def listed(names: Sequence[str]) -> str:
    """The first few names, and how many more there are."""
    more = len(names) - _MOST_LISTED
    return ", ".join(names[:_MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")


class Progress:
    """Counts cases, or some other `unit`."""

    def __init__(self, shown: bool, unit: str = "cases") -> None:
        self._shown, self._unit = shown, unit
        self._terminal = bool(sys.stderr and sys.stderr.isatty())
        self._bar: Any = None
        self._total = self._done = self._done_before = self._last_logged = 0
        self._started = self._logged_at = self._advanced_at = time.monotonic()
        self._next_notice: float | None = None

    def expect(self, cases: int, done: int) -> None:
        """Count more cases, of which some are already done."""
        self._total += cases
        self._done += done
        self._done_before += done
        self._last_logged += done
        if self._bar is not None:
            self._bar.total = self._total
            self._bar.update(done)
        elif self._shown and self._terminal:
            self._bar = tqdm(
                total=cases,
                initial=done,
                unit=f" {self._unit}",
                unit_scale=True,
                smoothing=0.05,
                mininterval=0.2,
                miniters=1,
            )

    def advance(self, cases: int) -> None:
        self._done += cases
        if cases:
            self._advanced_at = time.monotonic()
        if self._bar is not None:
            stall = self._stall()
            self._bar.set_postfix_str(stall, refresh=bool(stall))
            self._bar.update(cases)
        elif time.monotonic() > self._logged_at + _LINE_SECONDS:
            self._log()

    def workers(self, threads: int, present: int) -> None:
        """There are this many usable threads, and this many workers of any kind."""
        now = time.monotonic()
        if threads:
            self._next_notice = None
        elif self._next_notice is None or now > self._next_notice:
            # A quiet run says so too, once the wait is no longer a matter of starting up.
            if (self._shown and not present) or self._next_notice is not None:
                notify(
                    f"Waiting for workers: the scheduler has {present:,}, but none can be used."
                    if present
                    else "Waiting for workers: the scheduler has none. "
                    "Start some, or see their jobs."
                )
            self._next_notice = now + _WAIT_NOTICE_SECONDS

    def say(self, message: str) -> None:
        if self._shown:
            notify(message)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        elif self._done > self._last_logged:
            self._log()

    def _stall(self) -> str:
        """An estimate of the time left means nothing while no result comes."""
        seconds = time.monotonic() - self._advanced_at
        return f"no result for {tqdm.format_interval(seconds)}" if seconds > _LINE_SECONDS else ""

    def _log(self) -> None:
        self._logged_at, self._last_logged = time.monotonic(), self._done
        seconds = self._logged_at - self._started
        rate = (self._done - self._done_before) / seconds
        left = self._total - self._done
        outlook = self._stall() or (rate and f"about {tqdm.format_interval(left / rate)} left")
        self.say(
            f"{self._done:,} of {self._total:,} {self._unit} "
            f"after {tqdm.format_interval(seconds)}, "
            f"{rate:,.{0 if rate > 10 else 2}f} a second"
            + (f", {outlook}" if left and outlook else "")
        )
