"""Independent tasks on local processes, or on a Dask cluster that the user names."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import TypeVar

from naejin.kernel.context import Workers

Task = TypeVar("Task")
Result = TypeVar("Result")


def run_tasks(
    work: Callable[[Task], Result], tasks: Sequence[Task], workers: Workers
) -> Iterator[tuple[int, Result]]:
    """Each task's index and result, as it finishes.

    `work` is a module-level function, and a task holds all that it needs: workers share no disk.
    """
    count = min(workers.count or os.cpu_count() or 1, len(tasks))
    if count <= 1:
        yield from enumerate(map(work, tasks))
        return
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn")) as pool:
        futures = {pool.submit(work, task): index for index, task in enumerate(tasks)}
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
