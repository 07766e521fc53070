"""The semantic cases of the SBML Test Suite, each in every Level 2 and 3 version that it has."""

import csv
import warnings

import numpy as np

import sbmlforge as sf
from sbmlforge.errors import SbmlforgeWarning
from tests.corpora import CORPORA

TITLE = "SBML Test Suite, semantic cases"
FOLDER = CORPORA / "semantic"
KNOWN_FAILURES = {"01399-sbml-l2v5": 'this file lacks the fast="true" that the table assumes'}
SOLVER = {"rtol": 1e-10, "atol": 1e-14}


def numbers():
    return sorted(folder.name for folder in FOLDER.iterdir() if folder.is_dir())


def cases():
    """A faulty file is a case of its own, so that it hides nothing in the other versions."""
    return sorted([*numbers(), *KNOWN_FAILURES])


def models(case):
    if case in KNOWN_FAILURES:
        return [FOLDER / case.partition("-")[0] / f"{case}.xml"]
    paths = sorted((FOLDER / case).glob(f"{case}-sbml-l[23]v?.xml"))
    return [path for path in paths if path.stem not in KNOWN_FAILURES]


def check(case):
    paths = models(case)
    assert paths, "the case has no Level 2 or 3 file"
    for path in paths:
        try:
            check_model(path.parent.name, path)
        except Exception as error:
            error.add_note(f"in {path.name}")
            raise


def check_model(case, model):
    """Hold a document or file to the case's table."""
    settings = _settings(case)
    names = _names(settings["variables"])
    with (FOLDER / case / f"{case}-results.csv").open(newline="") as file:
        header, *rows = [row for row in csv.reader(file) if row]
    # A variable may be called "Time", like the first column.
    positions = {name.strip(): position for position, name in enumerate(header)}
    expected = np.array(rows, dtype=float)[:, [positions[name] for name in names]]

    if settings["duration"]:
        concentrations = _names(settings["concentration"])
        start, duration = float(settings["start"]), float(settings["duration"])
        select = [f"[{name}]" if name in concentrations else name for name in names]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SbmlforgeWarning)
            simulator = sf.Simulator(model, **SOLVER)
            result = simulator.simulate(
                start, start + duration, int(settings["steps"]), select=select
            )
        actual = result.values
    else:
        solution = sf.fba(model)
        actual = np.array([[solution[name] for name in names]])

    assert actual.shape == expected.shape
    tolerances = {"rtol": float(settings["relative"]), "atol": float(settings["absolute"])}
    wrong = np.argwhere(~np.isclose(actual, expected, equal_nan=True, **tolerances))
    if len(wrong):
        i, j = wrong[0]
        raise AssertionError(
            f"{names[j]} in row {i} is {actual[i, j]:.10g}, not {expected[i, j]:.10g} "
            f"({len(wrong)} wrong values)"
        )


def _settings(case):
    lines = (FOLDER / case / f"{case}-settings.txt").read_text().splitlines()
    return {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}


def _names(text):
    return text.replace(",", " ").split()
