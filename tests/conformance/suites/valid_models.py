"""No error is reported on a BioModels or semantic-suite file that libSBML finds valid."""

import sbmlforge as sf
from tests.corpora import CORPORA

TITLE = "Valid models without a false error"
FOLDER = CORPORA / "biomodels"
KNOWN_FAILURES = {}


def cases():
    files = [*FOLDER.glob("*.xml*"), *(CORPORA / "semantic").glob("**/*-sbml-l[23]v?.xml*")]
    return sorted(file.relative_to(CORPORA).as_posix() for file in files)


def check(case):
    # The peer is slow, so it is asked only about the files in which we find errors.
    if errors := sf.validate(CORPORA / case).errors:
        import libsbml

        document = libsbml.readSBMLFromFile(str(CORPORA / case))
        document.checkConsistency()
        severities = (libsbml.LIBSBML_SEV_ERROR, libsbml.LIBSBML_SEV_FATAL)
        assert any(map(document.getNumErrors, severities)), str(errors[0])
