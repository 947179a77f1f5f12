"""A progress bar on standard error."""

import sys
import time
from typing import Any

from tqdm import tqdm

_WAIT_NOTICE_SECONDS = 30


class Progress:
    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._bar: Any = None
        self._noticed = -float("inf")

    def expect(self, cases: int, done: int) -> None:
        """Count more cases, of which some are already done."""
        if self._bar is None:
            # In a log file, a line every few seconds is plenty.
            pause = 0.2 if sys.stderr.isatty() else 10
            self._bar = tqdm(
                total=cases,
                initial=done,
                unit=" cases",
                unit_scale=True,
                smoothing=0.05,
                mininterval=pause,
                miniters=1,
                disable=not self._shown,
            )
        else:
            self._bar.total += cases
            self._bar.update(done)

    def advance(self, cases: int) -> None:
        if self._bar is not None:
            self._bar.update(cases)

    def workers(self, threads: int) -> None:
        if not threads and time.monotonic() > self._noticed + _WAIT_NOTICE_SECONDS:
            self._noticed = time.monotonic()
            self.say("Waiting for workers: the scheduler has none.")

    def say(self, message: str) -> None:
        if self._shown:
            tqdm.write(message, file=sys.stderr)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
