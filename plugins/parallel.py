"""Independent tasks on local processes, or on a Dask cluster that the user names."""

import gc
import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from naejin.kernel.context import Workers
from naejin.kernel.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_CONNECT_SECONDS = 20


@dataclass(frozen=True)
class _Pool:
    executor: Callable[[], Executor]
    size: int
    crashes: tuple[type[BaseException], ...]


def run_tasks(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    workers: Workers,
    crashed: Callable[[int], Result] | None = None,
) -> Iterator[tuple[int, Result]]:
    """Each task's index and result, as it finishes.

    `work` is a module-level function, and a task holds all that it needs: workers share no disk.
    Only a few tasks are taken from `tasks` at a time. `crashed` gives the result of one that kills
    its worker; without it, that raises.
    """
    count = min(workers.count or os.cpu_count() or 1, len(tasks))
    if not tasks or (count <= 1 and not workers.scheduler):
        yield from enumerate(map(work, tasks))
        return
    with _cluster(workers.scheduler) if workers.scheduler else _processes(count) as pool:
        waiting = deque(range(len(tasks)))
        running: dict[Future[Result], int] = {}
        # A crash takes its neighbours with it, so each is then tried alone to find the cause.
        suspects: deque[int] = deque()
        alone = False
        try:
            while waiting or running or suspects:
                if not running:
                    alone = bool(suspects)
                queue, most = (suspects, 1) if suspects or alone else (waiting, 2 * pool.size)
                while queue and len(running) < most and (alone or not suspects):
                    index = queue.popleft()
                    running[pool.executor().submit(work, tasks[index])] = index
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    index = running.pop(future)
                    if not isinstance(future.exception(), pool.crashes):
                        yield index, future.result()
                    elif not alone:
                        suspects.append(index)
                    else:
                        yield index, crashed(index) if crashed else future.result()
        finally:
            for future in running:
                future.cancel()


@contextmanager
def _processes(count: int) -> Iterator[_Pool]:
    """Unlike the standard library's, these processes do not run the caller's script again."""
    from loky import get_reusable_executor

    def executor() -> Executor:
        # They collect garbage as seldom as this process does.
        pool: Executor = get_reusable_executor(
            count, env=_ONE_THREAD, initializer=gc.set_threshold, initargs=gc.get_threshold()
        )
        return pool

    yield _Pool(executor, count, (BrokenExecutor,))


@contextmanager
def _cluster(address: str) -> Iterator[_Pool]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        remedy = 'In the Naejin folder, run pip install ".[cluster]".'
        raise InputError("--scheduler", None, "Dask is not installed", remedy) from None
    remedy = "Start `dask scheduler` and a `dask worker`, and give the scheduler's address."
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(address, None, f"no scheduler answers ({error})", remedy) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(address, None, "the cluster has no worker", remedy) from None
        executor = client.get_executor(pure=False)
        yield _Pool(lambda: executor, sum(client.nthreads().values()), (KilledWorker,))
