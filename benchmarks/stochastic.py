"""Ensembles of Gillespie runs on one core, against libRoadRunner and COPASI."""

import warnings

import basico
import numpy as np
import roadrunner

import sbmlforge as sf
from benchmarks.harness import CORPORA, Comparison, seconds

# Birth and death, immigration, an event in time, dimerisation, an event on a count, and bursts.
CASES = ("00002", "00020", "00028", "00031", "00033", "00037")
END, STEPS = 50, 50


def ours(path, name, runs):
    result = sf.simulate(path, end=END, steps=STEPS, select=[name], method="ssa", runs=runs, seed=1)
    return result.values[:, -1, 0]


def with_roadrunner(path, name, runs):
    runner = roadrunner.RoadRunner(str(path))
    runner.setIntegrator("gillespie")
    runner.integrator.seed = 1
    runner.integrator.variable_step_size = False
    runner.timeCourseSelections = [name]
    last = []
    for _ in range(runs):
        runner.reset()
        last.append(runner.simulate(0, END, STEPS + 1)[-1, 0])
    return np.array(last)


def with_copasi(path, name, runs):
    """Its task is run directly, as basico's tables would cost more than the simulation."""
    document = basico.load_model(str(path))
    basico.run_time_course(duration=END, intervals=STEPS, method="directMethod", model=document)
    species = next(m for m in document.getModel().getMetabolites() if m.getSBMLId() == name)
    task = document.getTask("Time-Course")
    last = []
    task.initialize(task.ONLY_TIME_SERIES)
    for _ in range(runs):
        task.processRaw(True)
        task.getMathContainer().pushState()
        last.append(species.getValue())
    basico.remove_datamodel(document)
    return np.array(last)


def agree(a, b):
    return abs(a.mean() - b.mean()) <= 5 * np.sqrt((a.var() + b.var()) / len(a))


def run(quick):
    runs = 1000 if quick else 10_000
    warnings.simplefilter("ignore")
    comparison = Comparison(f"{runs:,} stochastic runs", "the faster of the two peers", 0.5)
    paths = {case: CORPORA / f"stochastic/{case}/{case}-sbml-l3v1.xml" for case in CASES}
    for simulate in (ours, with_roadrunner, with_copasi):
        simulate(paths[CASES[0]], "X", 2)  # each loads its libraries before the clock starts
    for case, path in paths.items():
        name = sf.read(path).model.species[0].id
        (time, sample), *peers = [
            seconds(lambda f=simulate, p=path, n=name: f(p, n, runs))
            for simulate in (ours, with_roadrunner, with_copasi)
        ]
        if times := [taken for taken, theirs in peers if agree(sample, theirs)]:
            comparison.add(case, time, min(times))
        else:
            comparison.left_out[case] = "no peer's mean agrees"
    yield comparison
