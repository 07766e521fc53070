"""The discrete stochastic test suite, at 10,000 runs, by the statistics that its README gives."""

import ast

import numpy as np

import sbmlforge as sf
from tests.corpora import CORPORA

TITLE = "stochastic cases of the SBML Test Suite, at 10,000 runs"
FOLDER = CORPORA / "stochastic"
KNOWN_FAILURES = {
    "00003": "the range of +-5 for the variance's statistic assumes a normal distribution. Here "
    "its own standard deviation grows to about 7, so an exact method misses with most seeds",
}

RUNS = 10_000
SEEDS = (1, 2)
ALLOWED_MISSES = 1


def cases():
    """From 00040 on, they need the distrib package."""
    return sorted(path.name for path in FOLDER.glob("0*") if int(path.name) < 40)


def settings_of(case):
    lines = (FOLDER / case / f"{case}-settings.txt").read_text().splitlines()
    return {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}


def check(case):
    """Neighbouring times are correlated, so an exact method too misses several in a row now and
    then. As the README says, such a case is run again, and fails if the misses are consistent."""
    found = []
    for seed in SEEDS:
        found.append(misses_of(case, seed))
        if len(found[-1]) <= ALLOWED_MISSES:
            return
    raise AssertionError(found)


def misses_of(case, seed):
    settings = settings_of(case)
    names = [name.strip() for name in settings["variables"].split(",")]
    wanted = {name.strip() for name in settings["output"].split(",")}
    expected = np.genfromtxt(
        FOLDER / case / f"{case}-results.csv", delimiter=",", names=True, deletechars=""
    )
    values = sf.simulate(
        FOLDER / case / f"{case}-sbml-l3v2.xml",
        end=float(settings["duration"]),
        steps=int(settings["steps"]),
        select=names,
        method="ssa",
        runs=RUNS,
        seed=seed,
    ).values
    misses = []
    for name, sample in zip(names, np.moveaxis(values, 2, 0), strict=True):
        mean, sd = expected[f"{name}-mean"], expected[f"{name}-sd"]
        varies = sd > 0
        assert (sample[:, ~varies] == mean[~varies]).all(), f"{name} varies where it cannot"
        sample, mean, sd = sample[:, varies], mean[varies], sd[varies]
        statistics = {
            "mean": np.sqrt(RUNS) * (sample.mean(axis=0) - mean) / sd,
            "sd": np.sqrt(RUNS / 2) * (sample.var(axis=0, ddof=1) / sd**2 - 1),
        }
        for kind, statistic in statistics.items():
            if f"{name}-{kind}" in wanted:
                low, high = ast.literal_eval(settings[f"{kind}Range"])
                misses += [f"{name}-{kind} {x:.1f}" for x in statistic if not low < x < high]
    return misses
