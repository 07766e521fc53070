"""Each file is read and written, and the two are compared as XML."""

import sbmlforge as sf
from tests.corpora import CORPORA
from tests.xml_content import content_of, difference

TITLE = "SBML files written back with the same content"
FOLDER = CORPORA
KNOWN_FAILURES = {}

PATTERNS = (
    "biomodels/*.xml.gz",
    "semantic/*/*.xml",
    "large/*.xml.gz",
    "groups/*.xml",
    "multi/*.xml",
    "flatten/*.xml",
    "foreign-packages/*/models/*.xml",
)


def cases():
    paths = (path for pattern in PATTERNS for path in sorted(FOLDER.glob(pattern)))
    return [path.relative_to(FOLDER).as_posix() for path in paths if "-l1v" not in path.name]


def check(case):
    path = FOLDER / case
    found = difference(content_of(path), sf.to_xml(sf.read(path)))
    assert found is None, found
