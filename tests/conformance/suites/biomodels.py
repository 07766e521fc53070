"""Curated BioModels against the tables on which libRoadRunner and COPASI agree."""

import warnings

import numpy as np

import sbmlforge as sf
from sbmlforge.errors import SbmlforgeWarning
from tests.corpora import CORPORA

TITLE = "BioModels with a reference table"
FOLDER = CORPORA / "biomodels"
KNOWN_FAILURES = {}


def cases():
    return sorted(table.stem for table in FOLDER.glob("*.csv"))


def simulate(case, select=None):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SbmlforgeWarning)
        model = FOLDER / f"{case}.xml.gz"
        return sf.simulate(model, end=100, steps=20, select=select, rtol=1e-8, atol=1e-12)


def check(case):
    header, *rows = (FOLDER / f"{case}.csv").read_text().splitlines()
    names = header.split(",")[1:]
    expected = np.loadtxt(rows, delimiter=",", ndmin=2)[:, 1:]
    actual = simulate(case, names).values
    wrong = np.argwhere(~(np.abs(actual - expected) <= 1e-3 * np.abs(expected).max(axis=0)))
    if len(wrong):
        i, j = wrong[0]
        raise AssertionError(
            f"{names[j]} at time {5 * i} is {actual[i, j]:.7g}, not {expected[i, j]:.7g} "
            f"({len(wrong)} wrong values)"
        )
