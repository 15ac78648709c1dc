"""Where a large job runs: here, on this machine's cores, or on a Dask cluster."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

from sysqaly.errors import InputError

_PATIENCE = 5  # seconds


@contextmanager
def executor_for(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler and jobs > 1:
        raise InputError("Give --jobs or --scheduler, and not both.")
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
    elif jobs > 1:
        fresh = multiprocessing.get_context("spawn")
        leave_ctrl_c = (signal.SIGINT, signal.SIG_IGN)  # to the parent, which cancels what is left
        with ProcessPoolExecutor(jobs, fresh, signal.signal, leave_ctrl_c) as pool:
            try:
                yield pool
            except BrokenExecutor:
                raise InputError(
                    "A worker died, perhaps for lack of memory. Try fewer --jobs."
                ) from None
            finally:
                pool.shutdown(cancel_futures=True)
    else:
        yield None


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "sysqaly[dask]"') from None
    try:
        client: Any = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address} ({error}).") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=2 * _PATIENCE)
        except TimeoutError:
            raise InputError(
                f"The scheduler has no workers. Start one: dask worker {address}"
            ) from None
        ours = version("sysqaly")
        for worker, theirs in client.run(version, "sysqaly", on_error="return").items():
            if theirs != ours:
                raise InputError(f"The worker {worker} needs sysqaly {ours} installed.")
        try:
            yield client.get_executor(pure=False)
        except distributed.KilledWorker as error:
            raise InputError(f"The cluster lost too many workers: {error}") from None
