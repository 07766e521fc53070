"""Every public experiment runs, and gives every data generator."""

import numpy as np

from tests.conformance.suites._experiments import SEDML, results

TITLE = "SED-ML archives and documents that run"
FOLDER = SEDML
_DATA = "its simulations run, but its data is a URL and not in the archive"
_WRONG_MODEL = "it names BioModel 12, the repressilator, but reads the species of BioModel 21"
KNOWN_FAILURES = {
    "jws/adlung2017_fig2bto2e.sedx": _DATA,
    "jws/adlung2017_fig2g.sedx": _DATA,
    "jws/bachmann2011.sedx": _DATA,
    "jws/kouril3_experiment-user.sedx": _DATA,
    "jws/perelson1996_fig1b_top.sedx": _DATA,
    "spec/L1V4_leloup-sbml.omex": _WRONG_MODEL,
    "spec/L1V4_repressilator.omex": "the SED-ML file lacks its first character, and is not XML",
    "spec/L1V5_leloup-sbml.omex": _WRONG_MODEL,
}


def cases():
    files = [file for suffix in ("omex", "sedx", "sedml") for file in FOLDER.glob(f"*/*.{suffix}")]
    files += FOLDER.glob("l1v4-features/repressilator*.xml")
    return sorted(file.relative_to(FOLDER).as_posix() for file in files)


def check(case):
    _, result = results(case)
    assert not result.errors, next(iter(result.errors.values()))
    assert set(result.data) == set(result.document.data_generators.ids())
    empty = [id_ for id_, values in result.data.items() if np.isnan(values).all()]
    assert not empty, f"nothing but NaN in {empty}"
