"""The results that a document's outputs draw on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.errors import suggestion

from ...errors import ModelError, UnsupportedError

if TYPE_CHECKING:
    from ...estimation import Fit

Array = NDArray[Any]
Labels = Sequence[Sequence[str] | None]
"""For each axis of an array: the names of its positions, if they have any."""

FIT_PLOTS = (sedml.ParameterEstimationResultPlot, sedml.WaterfallPlot)
_REFERENCES = (
    "x_data_reference",
    "y_data_reference",
    "z_data_reference",
    "y_data_reference_from",
    "y_data_reference_to",
    "x_error_lower",
    "x_error_upper",
    "y_error_lower",
    "y_error_upper",
)


@dataclass(frozen=True)
class Inputs:
    document: sedml.SedDocument
    data: Mapping[str, Array]
    fits: Mapping[str, Fit]
    labels: Mapping[str, Labels]
    errors: Mapping[str, str]

    def array(self, generator: str) -> Array:
        if generator in self.data:
            return np.asarray(self.data[generator])
        raise self._missing("data generator", generator, self.document.data_generators)

    def fit(self, task: str) -> Fit:
        if task in self.fits:
            return self.fits[task]
        tasks = [t for t in self.document.tasks if isinstance(t, sedml.ParameterEstimationTask)]
        raise self._missing("estimation task", task, tasks)

    def name(self, generator: str) -> str:
        """What a data generator is called in a picture."""
        found = self.document.data_generators.get(generator)
        return (found.name if found else None) or generator

    def _missing(self, kind: str, id_: str, defined: Sequence[Any]) -> ModelError:
        known = [item.id for item in defined]
        if id_ in known:
            cause = f": {self.errors[id_]}" if id_ in self.errors else ""
            return ModelError(f"it needs the {kind} {id_!r}, which has no result{cause}")
        return ModelError(f"there is no {kind} {id_!r}.{suggestion(id_, known)}")


def plotted(plot: sedml.Plot2D | sedml.Plot3D) -> list[str]:
    """The data generators that a plot shows, each once."""
    items = plot.curves if isinstance(plot, sedml.Plot2D) else plot.surfaces
    references = (getattr(item, field, None) for item in items for field in _REFERENCES)
    return list(dict.fromkeys(filter(None, references)))


def check_supported(output: sedml.Output) -> None:
    if output.algorithm is not None:
        raise UnsupportedError(f"no output is known by the algorithm {output.algorithm.kisao_id}")
    if type(output) is sedml.Output:
        raise ModelError("an output needs an algorithm, or must be a report, plot or figure")
