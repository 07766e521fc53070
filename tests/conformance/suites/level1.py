"""The Level 1 files of the SBML Test Suite open, are valid, and give their case's results."""

import sbmlforge as sf
from tests.conformance.suites import semantic

TITLE = "SBML Test Suite, Level 1 files"
FOLDER = semantic.FOLDER
KNOWN_FAILURES = {}


def cases():
    return sorted(path.parent.name for path in FOLDER.glob("*/*-sbml-l1v2.xml"))


def check(case):
    document = sf.read(FOLDER / case / f"{case}-sbml-l1v2.xml")
    assert not sf.validate(document).errors
    semantic.check_model(case, document)
