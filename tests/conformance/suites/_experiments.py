"""What the SED-ML suites share."""

import functools
import os
import tempfile
import warnings
from unittest import mock

import sbmlforge as sf
from tests.corpora import CORPORA

SEDML = CORPORA / "sedml"
MODELS = [CORPORA / "biomodels", SEDML / "l1v4-features"]


@functools.cache
def results(case):
    """The result of the one document of a case. Remote models come from the corpora alone."""
    with (
        tempfile.TemporaryDirectory() as cache,
        mock.patch.dict(os.environ, SBMLFORGE_CACHE=cache),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        [(location, result)] = sf.run(SEDML / case, models=MODELS, seed=1).items()
    return location, result
