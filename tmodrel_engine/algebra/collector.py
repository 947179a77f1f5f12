"""Hold off Python's collector of cycles while a great many containers are made."""

import gc


class collector_paused:  # noqa: N801
    """A `with` block. The collector would scan the new containers over and over, and free none."""

    def __enter__(self) -> None:
        self._was_running = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_running:
            gc.enable()
