"""Three published problems, from starts away from the published optimum that each file holds."""

import tempfile
import warnings
from pathlib import Path

import numpy as np

import sbmlforge as sf
from sbmlforge.sedml import SedDocument
from tests.corpora import CORPORA

TITLE = "SED-ML parameter estimation"
FOLDER = CORPORA / "sedml" / "estimation"
KNOWN_FAILURES = {}


def cases():
    return sorted(p.stem for p in FOLDER.glob("*.xml") if not p.name.startswith("model_"))


def perturbed(case, folder, seed, spread):
    """Write the problem to `folder`, with each start moved by up to the factor `spread`."""
    document = sf.read(FOLDER / f"{case}.xml", SedDocument)
    random = np.random.default_rng(seed)
    for parameter in document.tasks[0].adjustable_parameters:
        value = parameter.initial_value * spread ** random.uniform(-1, 1)
        bounds = parameter.bounds
        parameter.initial_value = min(max(value, bounds.lower_bound), bounds.upper_bound)
    for item in (*document.models, *document.data_descriptions):
        (folder / item.source).write_bytes((FOLDER / item.source).read_bytes())
    sf.write(document, folder / f"{case}.xml")
    return folder / f"{case}.xml"


def fit_of(path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        (result,) = sf.run(path, **options).values()
    assert result.ok, result.errors
    (fit,) = result.fits.values()
    return fit


def check(case):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        published = fit_of(FOLDER / f"{case}.xml", out=folder / "out")
        assert list((folder / "out").rglob("*.png"))
        moved = fit_of(perturbed(case, folder, seed=0, spread=1.2))
    assert published.objective <= published.initial_objective < moved.initial_objective
    assert moved.objective <= published.initial_objective * 1.001
