"""The BioModels that have no table: each simulates, or gives the error that its fault calls for."""

import re

import numpy as np

import sbmlforge as sf
from tests.conformance.suites import biomodels

TITLE = "BioModels without a table simulate or name the cause"
FOLDER = biomodels.FOLDER
KNOWN_FAILURES = {}

# The model's number, and a pattern for its error.
REFUSED = {
    34: "parameter 'parameter_0000001' has no value",
    113: "species 'W_star' has no initial amount",
    527: "at time 10.*'L'",  # its rate has no piece for later times
    562: "package 'qual'",
    588: "the fast reactions",
    592: "package 'qual'",
    723: "at time 11.*without bound",
    1064: "has no kinetic law",
    1092: "has no kinetic law",
    1094: "has no kinetic law",
    1095: "has no kinetic law",
    1096: "undefined function 'LOWER_BOUND'",
    1097: "has no kinetic law",
    1098: "undefined function 'LOWER_BOUND'",
    1099: "has no initial amount",
}


def cases():
    models = {path.name.removesuffix(".xml.gz") for path in FOLDER.glob("*.xml.gz")}
    return sorted(models.difference(biomodels.cases()))


def check(case):
    cause = REFUSED.get(int(case.removeprefix("BIOMD")))
    try:
        result = biomodels.simulate(case)
    except sf.Error as error:
        assert cause and re.search(cause, str(error)), f"unexpected error: {error}"
    else:
        assert cause is None, f"it simulates, but should be refused with {cause!r}"
        assert np.isfinite(result.values).all()
