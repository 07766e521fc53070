"""Whole `sbmlforge run` processes: against biosimulators-tellurium, and on one core against two.

The peer's dependencies clash with ours, so it has an environment of its own:

    python -m venv peer && peer/bin/pip install biosimulators-tellurium 'setuptools<80'
    export SBMLFORGE_TELLURIUM=$PWD/peer/bin/biosimulators-tellurium
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np

import sbmlforge as sf
from benchmarks.harness import CORPORA, Comparison, Figure
from sbmlforge import sedml

OURS = [sys.executable, "-m", "sbmlforge", "run"]


def run(quick):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield archives(folder, quick)
        yield scan(folder, 1_000 if quick else 10_000)
    ratio = min(spin(1), spin(1)) / min(spin(2), spin(2))
    yield Figure("an empty loop, on two cores against one", f"{ratio:.2f} times the speed")


def spin(processes):
    """A fixed amount of work that needs no coordination: what a second core can give here."""
    command = [sys.executable, "-S", "-c", f"for _ in range({60_000_000 // processes}): pass"]
    start = time.perf_counter()
    for running in [subprocess.Popen(command) for _ in range(processes)]:
        running.wait()
    return time.perf_counter() - start


def process(folder, *command):
    """The time that a command takes, and its exit status. Both sides may keep their bytecode."""
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    start = time.perf_counter()
    status = subprocess.run(command, env=environment, capture_output=True).returncode
    return time.perf_counter() - start, status


def archives(folder, quick):
    """Both write reports.h5, and the plots as PDF."""
    work = "a whole run of each BioSimulators archive"
    peer = os.environ.get("SBMLFORGE_TELLURIUM")
    if not peer:
        return Figure(work, "skipped: set SBMLFORGE_TELLURIUM, see benchmarks/experiments.py")
    comparison = Comparison(work, "biosimulators-tellurium", 0.5)
    files = sorted((CORPORA / "sedml" / "biosimulators").glob("*.omex"))
    files = files[:1] + files[4:5] if quick else files
    for index, file in enumerate([files[0], *files]):  # the first round only fills the caches
        ours, theirs = folder / f"ours{index}", folder / f"theirs{index}"
        our_time, our_status = process(folder, *OURS, file, "-o", ours, "--format", "pdf")
        their_time, their_status = process(folder, peer, "-i", file, "-o", theirs)
        if our_status or their_status:
            comparison.left_out[file.stem] = "we fail" if our_status else "the peer fails"
        elif why := disagreement(
            ours / "reports.h5", theirs / "reports.h5", "discrete" in file.name
        ):
            comparison.left_out[file.stem] = why
        elif index:
            comparison.add(file.stem, our_time, their_time)
    return comparison


def disagreement(ours, theirs, stochastic):
    """Reports must agree within 1% of each row's largest value; stochastic ones in shape."""
    with h5py.File(ours) as actual, h5py.File(theirs) as expected:
        names = []
        expected.visit(names.append)
        for name in names:
            if expected[name].attrs.get("_type") != "SedReport":
                continue
            if name not in actual or actual[name].shape != expected[name].shape:
                return f"{name} is missing or has another shape"
            scale = np.abs(expected[name]).max(axis=-1, keepdims=True)
            difference = np.abs(actual[name][:] - expected[name][:])
            if not stochastic and not (difference <= 1e-2 * scale + 1e-9).all():
                return f"{name} differs"
    return None


def scan(folder, points):
    """The mean of one protein of the repressilator, over the leakiness of its promoters."""
    model = "/sbml:sbml/sbml:model/"
    leak = model + "sbml:listOfParameters/sbml:parameter[@id='ps_0']"
    protein = sedml.Variable(
        id="protein",
        task_reference="scan",
        target=model + "sbml:listOfSpecies/sbml:species[@id='PX']",
        dimension_term="KISAO:0000825",
        applied_dimensions=[sedml.AppliedDimension(target="task")],
    )
    course = sedml.UniformTimeCourse(
        id="course",
        initial_time=0,
        output_start_time=0,
        output_end_time=500,
        number_of_steps=100,
        algorithm=sedml.Algorithm(kisao_id="KISAO:0000019"),
    )
    values = sedml.UniformRange(
        id="r", start=1e-4, end=1e-3, number_of_steps=points - 1, type="log"
    )
    repeated = sedml.RepeatedTask(
        id="scan",
        range="r",
        reset_model=True,
        ranges=[values],
        changes=[sedml.SetValue(target=leak, model_reference="m", range="r", math="r")],
        sub_tasks=[sedml.SubTask(task="task")],
    )
    column = sedml.DataSet(id="column", label="mean", data_reference="mean")
    document = sedml.SedDocument(
        models=[sedml.Model(id="m", source="urn:miriam:biomodels.db:BIOMD0000000012")],
        simulations=[course],
        tasks=[sedml.Task(id="task", model_reference="m", simulation_reference="course"), repeated],
        data_generators=[sedml.DataGenerator(id="mean", variables=[protein], math="protein")],
        outputs=[sedml.Report(id="report", data_sets=[column])],
    )
    sf.write(document, folder / "scan.sedml")
    command = [*OURS, folder / "scan.sedml", "--models", CORPORA / "sedml" / "l1v4-features"]
    best, tables = {}, set()
    for jobs in (1, 2, 1, 2):
        taken, status = process(folder, *command, "-o", folder / "scan", "--jobs", str(jobs))
        assert status == 0
        best[jobs] = min(taken, best.get(jobs, taken))
        tables.add((folder / "scan" / "scan.sedml" / "report.csv").read_bytes())
    assert len(tables) == 1, "the result depends on the number of workers"
    ratio = best[1] / best[2]
    return Figure(
        f"a whole run of a {points:,}-point scan, on two cores against one",
        f"{ratio:.2f} times the speed (target 1.7: {'met' if ratio >= 1.7 else 'MISSED'}); "
        f"{best[2]:.2f} s against {best[1]:.2f} s",
    )
