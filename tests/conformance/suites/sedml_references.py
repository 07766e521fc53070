"""Data generators against Tellurium's, within 1% of their largest value."""

import json

import numpy as np

from tests.conformance.suites._experiments import SEDML, results

TITLE = "SED-ML results that match Tellurium's"
FOLDER = SEDML

# tests/sedml/test_reference_faults.py shows that each of these causes accounts for the difference.
LOST_CHANGES = [
    f"jws/{name}.sedx"
    for name in (
        "cai2009_fig2and3-user",
        "callaway2002_fig4-user",
        "callaway2002_fig5-user",
        "callaway2002_fig8-user",
        "dixit2005_fig2-user",
        "jansen2005_fig1-user",
        "jones2002_fig2",
        "perelson1993_fig11-user",
        "perelson1993_fig2and3-user",
        "perelson1996_fig1a-user",
        "revilla2003_fig2bandc-user",
        "rong2007a_fig2aandb-user",
        "roy2010_fig2-user",
        "roy2010_fig3",
        "sedaghat2008_fig4-user",
        "shu2014_fig3-user",
        "srivastava2012_fig3and4-user",
        "tripathi2007_fig7_10to7_11-user",
        "tripathi2007_fig7_5to7_7-user",
        "wang2012_fig1and2-user",
        "wang2015_fig9-user",
    )
]
CHAOTIC = "the model is chaotic, so the solver's tolerance decides the later values"
KNOWN_FAILURES = {
    **dict.fromkeys(
        LOST_CHANGES, "the reference lacks the changeAttributes of parameters (L1V4 2.2.5.5)"
    ),
    "tellurium/case_06.omex": (
        "without a reset the reference's clock runs on, but a time course starts at its "
        "initialTime (2.2.6.1)"
    ),
    "tellurium/case_07.omex": (
        "the reference gives a task the last repeat of a scan that contains it, but top-level "
        "tasks are independent (2.2.1.7)"
    ),
    "tellurium/case_11.omex": (
        "the reference resets the species in inner repeats with resetModel=false (2.2.7.2)"
    ),
    "tellurium/lorenz.sedx": CHAOTIC,
    "tellurium/miase.sedx": CHAOTIC,
}


def cases():
    return sorted(f"{file.parent.name}/{file.stem}" for file in FOLDER.glob("*/*.json"))


def check(case):
    compare(case, results(case)[1].data)


def compare(case, data):
    for id_, expected in json.loads((FOLDER / f"{case}.json").read_text()).items():
        actual = data[id_].ravel()
        assert actual.size == expected["size"], (
            f"{id_}: {actual.size} values, not {expected['size']}"
        )
        difference = np.abs(actual[expected["index"]] - expected["values"]).max()
        scale = expected["scale"]
        assert difference <= 1e-2 * scale, f"{id_} is off by {difference:.3g} in {scale:.3g}"
