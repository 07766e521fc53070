"""Independent work on local cores or on a Dask cluster, through `concurrent.futures`."""

from __future__ import annotations

import hashlib
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from contextlib import ExitStack
from typing import Any, Self, TypeVar

from ._extras import require
from .errors import ArgumentError, Error

__all__ = ["WorkerError"]

S = TypeVar("S")
C = TypeVar("C")
R = TypeVar("R")

_CHUNKS_PER_WORKER = 32  # a worker idles for half a chunk at the end, and a chunk costs little
_KEPT = 4
_CONNECT_SECONDS = 10


class WorkerError(Error):
    """The workers cannot be reached, or were lost."""


class Workers:
    """Where chunks of work run. Processes start on first use, and end with the `with` block.

    `jobs` is a number of local processes, with 0 or -1 for one per core. `executor` is a
    `concurrent.futures.Executor`, a Dask client, or the address of a Dask scheduler.
    """

    def __init__(self, jobs: int | None = 1, executor: Any = None) -> None:
        if jobs is not None and (not isinstance(jobs, int) or jobs < -1):
            raise ArgumentError(f"jobs must be a number of processes, or 0 for all cores: {jobs!r}")
        if not (executor is None or isinstance(executor, str) or hasattr(executor, "submit")):
            raise ArgumentError(f"{executor!r} is no executor, Dask client or scheduler address")
        self._jobs = 1 if jobs is None else jobs if jobs > 0 else _cores()
        self._given = executor
        self._executor: Executor | None = None
        self._exit = ExitStack()

    @property
    def is_serial(self) -> bool:
        """Whether work runs in this process, on the caller's own objects."""
        return self._given is None and self._jobs == 1

    def split(self, count: int, largest: int | None = None) -> list[range]:
        """`range(count)` in chunks of a size that suits these workers."""
        workers = self._jobs
        if self._given is not None:
            self._start()
            nthreads = getattr(self._given, "nthreads", None)
            workers = max(workers, sum(nthreads().values()) if nthreads else _cores())
        size = max(1, min(-(-count // (workers * _CHUNKS_PER_WORKER)), largest or count))
        return [range(start, min(start + size, count)) for start in range(0, count, size)]

    def map(
        self,
        function: Callable[[S, C], R],
        shared: S,
        chunks: Sequence[C],
        done: Callable[[C], None] | None = None,
    ) -> list[R]:
        """`function(shared, chunk)` for each chunk, in order. `done` hears of each as it ends.

        A worker unpickles `shared` once and keeps it, so what it compiles and stores there serves
        its later chunks. No result may depend on which chunks it has run before.
        """
        if self.is_serial:
            results = []
            for chunk in chunks:
                results.append(function(shared, chunk))
                if done:
                    done(chunk)
            return results
        executor = self._start()
        # The data goes with every chunk, so that any worker can take over from one that is lost.
        data = pickle.dumps(shared)
        key = hashlib.sha256(data).digest()
        futures: dict[Future[tuple[R, list[Warning]]], C] = {}
        try:
            for chunk in chunks:
                futures[executor.submit(_work, function, key, data, chunk)] = chunk
            for future in as_completed(futures):
                future.result()
                if done:
                    done(futures[future])
        except BaseException as error:
            self._abandon(list(futures))
            if isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker":
                raise WorkerError(f"a worker ended before its work was done: {error}") from error
            raise
        outcomes = [future.result() for future in futures]
        for warning in {str(w): w for _, raised in outcomes for w in raised}.values():
            warnings.warn(warning, stacklevel=2)
        return [result for result, _ in outcomes]

    def _start(self) -> Executor:
        if self._executor is None:
            if isinstance(self._given, str):
                self._given = self._exit.enter_context(_connect(self._given))
            if self._given is None:
                self._executor = _local_pool(self._jobs)
                self._exit.callback(self._executor.shutdown)
            elif hasattr(self._given, "get_executor"):
                self._executor = self._given.get_executor(pure=False)
            else:
                self._executor = self._given
        assert self._executor is not None
        return self._executor

    def _abandon(self, futures: list[Future[Any]]) -> None:
        if self._given is not None:
            for future in futures:
                future.cancel()
            return
        # A running chunk cannot be cancelled, and Ctrl-C should not wait for it.
        for process in list((getattr(self._executor, "_processes", None) or {}).values()):
            process.terminate()
        self._executor = None

    def close(self) -> None:
        self._exit.close()
        self._executor = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _connect(address: str) -> Any:
    require("dask", "A Dask scheduler")
    from distributed import Client

    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call,unused-ignore]
    except (OSError, ValueError) as error:
        raise WorkerError(f"cannot reach a Dask scheduler at {address}: {error}") from error


def _local_pool(jobs: int) -> Executor:
    """Neither kind of pool runs the user's script again, so it needs no `__main__` guard."""
    ignore_interrupts = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
    pool: Any
    if sys.platform == "linux" and threading.active_count() == 1:
        # Forking saves the imports, but is safe only while no other thread can hold a lock.
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        pool = ProcessPoolExecutor
        ignore_interrupts["mp_context"] = multiprocessing.get_context("fork")
    else:
        import loky

        pool = loky.ProcessPoolExecutor
    executor: Executor = pool(jobs, **ignore_interrupts)
    return executor


_local = threading.local()  # a Dask worker has several threads, and a simulator serves one


def _work(
    function: Callable[[Any, C], R], key: bytes, data: bytes, chunk: C
) -> tuple[R, list[Warning]]:
    kept: dict[bytes, Any] = vars(_local).setdefault("kept", {})
    if key not in kept:
        if len(kept) >= _KEPT:
            del kept[next(iter(kept))]
        kept[key] = pickle.loads(data)
    if threading.current_thread() is not threading.main_thread():
        return function(kept[key], chunk), []  # catching warnings is not thread-safe
    with warnings.catch_warnings(record=True) as raised:
        result = function(kept[key], chunk)
    return result, [w.message for w in raised if isinstance(w.message, Warning)]
