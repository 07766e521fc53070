"""The documents on plots and styles write every output, and their tables match those beside them.

Pictures cannot be compared by a program, so one counts here if its middle is not empty.
"""

import tempfile
import warnings
from pathlib import Path

import pandas
from matplotlib.image import imread

import sbmlforge as sf
from tests.corpora import CORPORA

TITLE = "SED-ML plots and tables"
FOLDER = CORPORA / "sedml" / "l1v4-features"
KNOWN_FAILURES = {}


def cases():
    return sorted(path.name for path in FOLDER.glob("*.sedml"))


def check(case):
    with tempfile.TemporaryDirectory() as out, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = sf.run(FOLDER / case, out=out)[case]
        assert result.ok, result.errors
        written = {path.stem: path for path in Path(out, case).iterdir()}
        assert set(written) == set(result.document.outputs.ids())
        for path in Path(out, case).glob("*.png"):
            picture = imread(path)
            height, width, _ = picture.shape
            middle = picture[height // 5 : -height // 4, width // 5 : -width // 5]
            assert middle.min() < 0.8, f"{path.name} is empty"
        for reference in FOLDER.glob(f"{Path(case).stem}.*.csv"):
            report = reference.stem.partition(".")[2].rpartition("_")[0]
            # The references carry the error of an integration at rtol 1e-6.
            ours, theirs = pandas.read_csv(written[report]), pandas.read_csv(reference)
            pandas.testing.assert_frame_equal(ours, theirs, rtol=1e-4)
