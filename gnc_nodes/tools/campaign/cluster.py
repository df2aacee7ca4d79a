"""Flies runs on a Dask cluster, which hands a lost worker's runs to the others."""

import itertools
import logging
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from typing import Any

from gnc_nodes.scenario.errors import InputError, shown
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.tools.campaign.flight import Result, Task, fly_task, release

_CONNECT_WITHIN = 15  # s
_QUEUED = 2000  # runs submitted at a time, which is more than most clusters have cores


def fly_on_cluster(tasks: Iterable[Task], address: str) -> Generator[Result, None, None]:
    """Results as they come. Closing the generator cancels the rest, and leaves the cluster up."""
    try:
        import distributed
    except ImportError:
        raise InputError("--dask needs Dask: pip install 'spacecraft_gnc[dask]'") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # we report its failures
    try:
        client = distributed.Client(address, timeout=_CONNECT_WITHIN, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {shown(address)}: {error}") from None
    with client:
        waiting, finished, ours = iter(tasks), distributed.as_completed(loop=client.loop), release()
        flying: dict[Any, Task] = {}

        def submit(count: int) -> None:
            for task in itertools.islice(waiting, count):
                future = client.submit(_Flight(task, ours), pure=False)
                flying[future] = task
                finished.add(future)

        submit(_QUEUED)
        for future in finished:
            task = flying.pop(future)
            try:
                result = future.result()
            except distributed.KilledWorker:
                result = task.lost()
            except (CancelledError, ImportError, InputError, OSError) as error:
                reason = f"the cluster at {shown(address)} cannot fly the runs"
                raise InputError(f"{reason}: {type(error).__name__}: {error}") from None
            yield result
            submit(1)


class _Flight:
    """A callable, since Dask would search plain arguments for keys of its own."""

    def __init__(self, task: Task, expected: str) -> None:
        self._task, self._expected = task, expected

    def __call__(self) -> Result:
        if release() != self._expected:
            raise ImportError(f"a worker has spacecraft_gnc {release()}, not {self._expected}")
        from_mapping(self._task.case.keys)  # a worker that lacks a plug-in is no failed run
        return fly_task(self._task)
