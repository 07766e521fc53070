import os
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from sbmlforge.errors import ArgumentError, ModelError, SbmlforgeWarning
from sbmlforge.parallel import WorkerError, Workers


def scaled(shared, chunk):
    shared["chunks"] += 1
    return [shared["factor"] * i for i in chunk], (os.getpid(), shared["chunks"])


def misbehave(how, chunk):
    if how == "raise":
        raise ModelError("no good")
    if how == "warn":
        warnings.warn("mind this", SbmlforgeWarning, stacklevel=1)
    if how == "die":
        os._exit(1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order_and_a_worker_keeps_what_is_shared(jobs):
    with Workers(jobs) as workers:
        parts = workers.map(scaled, {"factor": 3, "chunks": 0}, workers.split(100))
    assert [value for values, _ in parts for value in values] == list(range(0, 300, 3))
    assert len({pid for _, (pid, count) in parts if count == 1}) <= jobs < len(parts)
    assert max(count for _, (_, count) in parts) > 1


def test_processes_start_beside_other_threads():
    with ThreadPoolExecutor(1) as thread, Workers(2) as workers:
        task = thread.submit(workers.map, max, 5, [1, 9])
        assert task.result() == [5, 9]


def test_errors_warnings_and_lost_workers_reach_the_caller():
    with Workers(2) as workers:
        with pytest.warns(SbmlforgeWarning, match="mind this"):
            workers.map(misbehave, "warn", [0, 1])
        with pytest.raises(ModelError, match="no good"):
            workers.map(misbehave, "raise", [0, 1])
        with pytest.raises(WorkerError):
            workers.map(misbehave, "die", [0, 1])


def test_a_wrong_number_of_jobs_is_refused():
    with pytest.raises(ArgumentError):
        Workers(-3)
