"""Results do not depend on where repeats run."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest

from sbmlforge import sbml, sedml
from sbmlforge.simulation.compiled import CompiledSystem
from tests.sedml.studies import GILLESPIE, A, K, Study, course, decay, kisao, set_value, vector


def mixed(folder, repeats=40):
    """Draws, stochastic runs, a matrix, a constraint, and a task that goes on after a scan."""
    model = decay()
    model.constraints.append(sbml.Constraint(math="A > 1"))
    study = Study(folder, model)
    study.add_task("noisy", simulation=course("jumps", GILLESPIE))
    ranges = [
        sedml.UniformRange(id="r", start=0.1, end=3, number_of_steps=repeats - 1, type="linear")
    ]
    study.repeat("scan", ranges, [set_value(K, "r * uniform(1, 2)")], ["noisy", "t"])
    study.repeat("outer", [vector("s", 1, 2)], tasks=["scan", "t"], reset=False)
    study.show("a", A, "scan")
    study.show("nested", A, "outer")
    study.show("jacobian", task="scan", term=kisao(812))
    return study


def assert_same(actual, expected):
    assert (actual.errors, actual.warnings) == ({}, expected.warnings)
    assert actual.labels == expected.labels
    assert list(actual.data) == ["a", "nested", "jacobian"]
    for id_, values in expected.data.items():
        np.testing.assert_array_equal(actual.data[id_], values)


@pytest.mark.parametrize("jobs", [2, 3])
def test_local_processes_give_the_serial_result(tmp_path, jobs):
    study = mixed(tmp_path)
    assert_same(study.run(seed=1, jobs=jobs), study.run(seed=1))


def test_work_goes_in_chunks_to_a_worker_that_compiles_once(tmp_path, monkeypatch):
    compiled, original, chunks = [], CompiledSystem.__init__, []
    monkeypatch.setattr(CompiledSystem, "__init__", lambda *a: compiled.append(original(*a)))
    study = Study(tmp_path)
    study.repeat("scan", [vector("r", *range(2000))])
    study.show("a", A, "scan")
    with ThreadPoolExecutor(1) as pool:
        submit = pool.submit
        monkeypatch.setattr(pool, "submit", lambda *a: chunks.append(a) or submit(*a))
        assert study.data(executor=pool)["a"].shape == (2000, 1, 5)
    assert 1 < len(chunks) <= 1000
    assert len(compiled) == 1


def test_runs_in_separate_threads_keep_their_own_warnings(tmp_path):
    studies = [
        Study(tmp_path / str(term), None, course(term=kisao(term))) for term in (71, 88, 89, 560)
    ]
    for study in studies:
        study.show("a", A)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(quiet_runner, [study.write() for study in studies]))
    for term, [warning] in zip((71, 88, 89, 560), results, strict=True):
        assert kisao(term) in warning


def quiet_runner(file):
    from sbmlforge.sedml.runner import Runner

    results, _ = Runner(None, (), (), False, None, 1, None, None).run(file)
    return results["study.sedml"].warnings


def test_a_dask_cluster_that_loses_a_worker_gives_the_serial_result(tmp_path):
    distributed = pytest.importorskip("distributed")
    study = mixed(tmp_path, repeats=200)
    expected = study.run(seed=1)
    with ExitStack() as stack:
        cluster = stack.enter_context(
            distributed.LocalCluster(
                n_workers=0, host="127.0.0.1", protocol="tcp", dashboard_address="127.0.0.1:0"
            )
        )
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny"]
        command += [
            "--nthreads=1",
            "--host=127.0.0.1",
            "--no-dashboard",
            "--dashboard-address=127.0.0.1:0",
        ]
        command += [f"--local-directory={tmp_path / 'dask'}"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.wait)
            stack.callback(worker.kill)
        deadline = time.monotonic() + 120
        while len(cluster.scheduler.workers) < 2:
            assert time.monotonic() < deadline, "the workers did not start"
            time.sleep(0.1)
        ended = []

        def end_a_worker(done, total):
            if done and not ended:
                workers[0].kill()
                ended.append(done / total)

        actual = study.run(seed=1, executor=address, progress=end_a_worker)
        assert ended[0] < 0.5
        assert (workers[0].wait(10) != 0, workers[1].poll()) == (True, None)
    assert_same(actual, expected)
