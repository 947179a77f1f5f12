"""The function that is sent to workers.

It is a closure, which Dask pickles by value, and its argument is bytes. So it arrives even where
tmodrel is missing or different, and can say so.
"""

from collections.abc import Callable

from .versions import engine_version


def job_task(place: list[str]) -> Callable[[bytes], bytes | str]:
    """A task that returns what a pickled job does, or as text why this worker cannot be used.

    What the jobs share is at this `place` in the scheduler. An abandoned job returns nothing.
    """
    wanted = engine_version()

    def tmodrel_job(request: bytes) -> bytes | str:
        import pickle

        from distributed import get_worker

        worker = get_worker()
        key = worker.get_current_task()
        try:
            from tmodrel._runner.versions import engine_version

            if (found := engine_version()) != wanted:
                return f"the worker {worker.address} runs tmodrel {found}, but this is {wanted}"
            from tmodrel._guard import AbandonedError
            from tmodrel._runner.worker_process import shared_at
        except ImportError as error:
            return f"the worker {worker.address} cannot import tmodrel {wanted}: {error}"

        def abandoned() -> bool:
            task = worker.state.tasks.get(key)
            return (
                task is None
                or task.state == "cancelled"
                or worker.status.name in ("closing", "closed")
            )

        try:
            job = pickle.loads(request)
            return pickle.dumps(
                job(pickle.loads(shared_at(worker, place, abandoned)), abandoned=abandoned)
            )
        except AbandonedError:
            return b""

    return tmodrel_job
