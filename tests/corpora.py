"""Where the public test data is. The project ships none of it."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CORPORA = Path(os.environ.get("SBMLFORGE_CORPORA") or ROOT.parent / "shared" / "corpora")
SPECS = CORPORA.parent / "specs"


def needs(folder):
    """The marks of a test that reads `folder`: use as `pytestmark = needs(CORPORA / "x")`."""
    reason = f"no {folder.name} data: set SBMLFORGE_CORPORA to the folder of the public corpora"
    return [pytest.mark.conformance, pytest.mark.skipif(not folder.exists(), reason=reason)]
