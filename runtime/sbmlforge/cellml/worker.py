"""The process that runs libCellML: files come in on standard input, and the answer goes out."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Mapping
from typing import Any

import libcellml

from ..errors import Error
from .equations import components, raise_issues, translate
from .reading import File


def _flatten(files: Mapping[str, File], models: dict[str, Any]) -> Any:
    """The last file's model. `models` keeps alive the others, which libCellML does not."""
    for location, file in files.items():
        parser = libcellml.Parser(False)  # not strict, so that it upgrades CellML 1
        model = models[location] = parser.parseModel(file.text)
        raise_issues(parser, f"{location} is not valid CellML")
        units = [model.units(i) for i in range(model.unitsCount())]
        for entity in (*components(model), *units):
            if entity.isImport():
                source = entity.importSource()
                source.setModel(models[file.imports[source.url()]])
    if len(files) > 1:
        importer = libcellml.Importer(False)
        model = importer.flattenModel(model)
        raise_issues(importer, f"the imports of {location} cannot be resolved")
    return model


def main() -> None:
    files, wanted = pickle.load(sys.stdin.buffer)
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # whatever the library prints stays out of the answer
        models: dict[str, Any] = {}
        try:
            model = _flatten(files, models)
            answer = (
                translate(model) if wanted == "system" else libcellml.Printer().printModel(model)
            )
        except Error as error:
            answer = error
        pickle.dump(answer, output)


if __name__ == "__main__":
    main()
