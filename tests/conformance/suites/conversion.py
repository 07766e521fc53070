"""Semantic cases, converted to another version and written, are valid and give the same results.

Each case takes one pair of versions, picked by its number. A refusal counts only where the test
suite itself does not have the case in the target version.
"""

import random
import warnings

import sbmlforge as sf
from sbmlforge.sbml.conversion import ConversionError, ConversionWarning
from tests.conformance.suites import semantic

TITLE = "SBML Test Suite, converted between versions"
FOLDER = semantic.FOLDER
KNOWN_FAILURES = {}
VERSIONS = [(2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (3, 1), (3, 2)]

cases = semantic.numbers


def check(case):
    rng = random.Random(case)
    path = rng.choice(sorted((FOLDER / case).glob(f"{case}-sbml-l?v?.xml")))
    # The suite has few cases in the oldest versions, so the widely used ones count double.
    targets = [v for v in [*VERSIONS, (2, 4), (3, 1), (3, 2)] if _file(case, *v) != path]
    check_pair(case, path, *rng.choice(targets))


def check_pair(case, path, level, version):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConversionWarning)
            converted = sf.convert(path, level=level, version=version)
    except ConversionError as error:
        assert not _file(case, level, version).exists(), f"{path.name}: {error}"
        return
    document = sf.parse(sf.to_xml(converted), source=path)
    assert document.version_name == f"L{level}V{version}"
    if errors := {error.rule for error in sf.validate(document).errors}:
        # A file of the suite may be invalid itself, and conversion does not mend it.
        assert errors <= {error.rule for error in sf.validate(path).errors}, errors
    semantic.check_model(case, document)


def _file(case, level, version):
    return FOLDER / case / f"{case}-sbml-l{level}v{version}.xml"
