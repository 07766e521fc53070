"""Optional dependencies."""

import importlib.util

from .errors import MissingExtraError

_MODULES = {
    "plot": "matplotlib",
    "pandas": "pandas",
    "hdf5": "h5py",
    "cellml": "libcellml",
    "dask": "distributed",
}


def require(extra: str, purpose: str) -> None:
    """Say what to install if `purpose` needs an extra that is missing."""
    module = _MODULES[extra]
    if importlib.util.find_spec(module) is None:
        raise MissingExtraError(
            f"{purpose} needs {module}: run `pip install {module}`, "
            f"or install sbmlforge with its `{extra}` extra."
        )
