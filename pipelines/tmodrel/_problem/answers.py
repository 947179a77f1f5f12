"""The pure function from a problem to its answer."""

from collections.abc import Callable, Iterable
from time import perf_counter

from tmodrel_engine import InputError, UndecidedError

from .task import Answer


def failure(columns: Iterable[str], status: str, message: str, seconds: float) -> Answer:
    """An answer in which everything is null, so that it cannot be read as a "no"."""
    return {"status": status, "message": message, "seconds": seconds, **dict.fromkeys(columns)}


def attempt(columns: Iterable[str], compute: Callable[[], Answer]) -> Answer:
    """Time the computation, and turn its errors into a status. Only `MemoryError` escapes."""
    start = perf_counter()
    try:
        found = compute()
    except (InputError, UndecidedError) as error:
        return failure(columns, "invalid", str(error), perf_counter() - start)
    except MemoryError:
        raise
    except Exception as error:
        message = f"internal error, please report it: {type(error).__name__}: {error}"
        return failure(columns, "crashed", message, perf_counter() - start)
    return failure(columns, "ok", "", perf_counter() - start) | found
