"""Time courses, against libRoadRunner and COPASI.

All run from 0 to 100 in 100 steps, at rtol 1e-6 and atol 1e-12, with their default solvers. The
models are the BioModels that have a reference table, and the two large kinetic models. Our repeat
run includes its reset to the initial state; libRoadRunner's reset is left out of its time.
"""

import gzip
import subprocess
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import COPASI
import numpy as np
import roadrunner

import sbmlforge as sf
from benchmarks.harness import CORPORA, Comparison, Figure, race, seconds

RTOL, ATOL, END, STEPS = 1e-6, 1e-12, 100, 100
REPEATS = 5
PATIENCE = 3
"""Seconds, after which COPASI is stopped. libRoadRunner is then the faster one."""
LARGE = 100
"""States, from which a model counts as large."""


class Ours:
    def __init__(self, path):
        self.simulator = sf.Simulator(path, rtol=RTOL, atol=ATOL)

    def run(self, columns, clock):
        took, result = seconds(
            lambda: self.simulator.simulate(0, END, STEPS, select=columns), clock
        )
        return took, result.values


class RoadRunner:
    def __init__(self, path):
        self.runner = roadrunner.RoadRunner(path)
        self.runner.integrator.relative_tolerance = RTOL
        self.runner.integrator.absolute_tolerance = ATOL

    def run(self, columns, clock):
        took, table = seconds(lambda: self.runner.simulate(0, END, STEPS + 1), clock)
        return took, np.array(table)[:, 1:]


class Copasi:
    def __init__(self, path):
        self.data = COPASI.CRootContainer.addDatamodel()
        self.data.importSBML(path)
        self.task = self.data.getTask("Time-Course")
        problem, method = self.task.getProblem(), self.task.getMethod()
        problem.setDuration(END)
        problem.setStepNumber(STEPS)
        problem.setTimeSeriesRequested(True)
        method.getParameter("Relative Tolerance").setValue(RTOL)
        method.getParameter("Absolute Tolerance").setValue(ATOL)
        method.getParameter("Max Internal Steps").setValue(20_000)  # as libRoadRunner's

    def run(self, clock):
        deadline = COPASI.CProcessReport(PATIENCE)
        self.task.setCallBack(deadline)
        self.task.initializeRaw(COPASI.CCopasiTask.OUTPUT_UI)
        try:
            return seconds(lambda: self.task.processRaw(True), clock)[0]
        except Exception:  # its own exceptions have no common class
            return np.inf
        finally:
            self.task.restore()
            self.task.clearCallBack()

    def agrees(self, columns, table):
        """Compares every tenth row of the columns that it reports, which are no constants."""
        series = self.task.getTimeSeries()
        if series.getRecordedSteps() != STEPS + 1:
            return False
        index = {series.getSBMLId(i, self.data): i for i in range(series.getNumVariables())}
        known = {j: index[c.strip("[]")] for j, c in enumerate(columns) if c.strip("[]") in index}
        rows = range(0, STEPS + 1, 10)
        own = [[series.getConcentrationData(row, i) for i in known.values()] for row in rows]
        return bool(known) and agree(table[::10, list(known)], np.array(own))

    def close(self):
        COPASI.CRootContainer.removeDatamodel(self.data)


def agree(ours, theirs):
    """Within 1% of each column's largest value, or within a generous multiple of atol."""
    bound = 1e-2 * np.abs(theirs).max(axis=0, initial=0) + 1e3 * ATOL
    return ours.shape == theirs.shape and bool(np.all(np.abs(ours - theirs) <= bound))


def measure(path, clock):
    """The number of states, our first and repeat times, and the same for each peer that agrees."""
    loading, peer = seconds(lambda: RoadRunner(path), clock)
    columns = list(peer.runner.timeCourseSelections)[1:]
    took, expected = peer.run(columns, clock)
    first = {"libRoadRunner": loading + took}
    loading, ours = seconds(lambda: Ours(path), clock)
    took, actual = ours.run(columns, clock)
    first["ours"] = loading + took
    if not agree(actual, expected):
        raise ValueError("the results differ")

    repeat = {"ours": np.inf, "libRoadRunner": np.inf}
    for _ in range(REPEATS):
        peer.runner.resetAll()
        for name, runner in zip(repeat, (ours, peer), strict=True):
            repeat[name] = min(repeat[name], runner.run(columns, clock)[0])
    states = len(ours.simulator.compiled.states)
    if states >= LARGE:
        copasi = Copasi(path)
        took = copasi.run(clock)
        if took < 2 * repeat["libRoadRunner"]:
            took = min(copasi.run(clock) for _ in range(REPEATS))
        if copasi.agrees(columns, actual):
            repeat["COPASI"] = took
        copasi.close()
    return states, first, repeat


def measurements(paths, clock=time.perf_counter):
    """Each case with its measurement, or with the reason why it has none."""
    roadrunner.Logger.disableLogging()
    roadrunner.Config.setValue(roadrunner.Config.LOADSBMLOPTIONS_RECOMPILE, True)
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings(action="ignore"):
        plain = Path(scratch) / "model.xml"
        # The first model pays for loading each library, and is measured again afterwards.
        for index, path in enumerate([paths[0], *paths]):
            plain.write_bytes(gzip.decompress(path.read_bytes()))
            try:
                measured = measure(str(plain), clock)
            except (RuntimeError, ValueError, sf.Error) as error:
                measured = f"{type(error).__name__}: {error}"
            if index:
                yield path.name.partition(".")[0], measured


def fresh_process(path):
    """The time to a first trajectory where nothing is loaded yet: start-up, imports and all."""
    scripts = (
        f"import sbmlforge; sbmlforge.simulate({str(path)!r}, end={END})",
        f"import gzip, roadrunner; text = gzip.open({str(path)!r}, 'rt').read(); "
        f"roadrunner.RoadRunner(text).simulate(0, {END}, {STEPS + 1})",
    )
    comparison = Comparison("a new process to its first trajectory", "libRoadRunner")
    calls = [partial(subprocess.check_call, [sys.executable, "-c", script]) for script in scripts]
    comparison.add(path.name, *race(*calls))
    return comparison


def run(quick):
    tables = sorted((CORPORA / "biomodels").glob("*.csv"))[:: 10 if quick else 1]
    paths = [table.with_suffix(".xml.gz") for table in tables]
    paths += [*sorted((CORPORA / "large").glob("Chen*")), *(CORPORA / "large").glob("Lang*")]
    cold = Comparison("file to first trajectory, BioModels", "libRoadRunner", 0.7)
    warm = Comparison("repeat run, BioModels", "libRoadRunner", 0.9)
    large = Comparison(
        f"repeat run, {LARGE} states or more", "the faster of libRoadRunner and COPASI", 0.5
    )
    for case, measured in measurements(paths):
        in_biomodels = case.startswith("BIOMD")
        if isinstance(measured, str):
            for comparison in (cold, warm) if in_biomodels else (large,):
                comparison.left_out[case] = measured
            continue
        states, first, repeat = measured
        ours = repeat.pop("ours")
        if in_biomodels:
            cold.add(case, first["ours"], first["libRoadRunner"])
            warm.add(case, ours, repeat["libRoadRunner"])
        else:
            peers = ", ".join(f"{name} {1e3 * took:.1f}" for name, took in repeat.items())
            yield Figure(f"repeat run, {case}", f"{1e3 * ours:.1f} ms; {peers}")
        if states >= LARGE:
            large.add(case, ours, min(repeat.values()))
    yield from (cold, warm, large)
    yield fresh_process(paths[0])
    above = sum(ours > 3 * theirs for ours, theirs in warm.times.values())
    yield Figure("BioModels whose repeat run takes over 3 times libRoadRunner's", str(above))
