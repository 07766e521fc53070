"""Reads a CellML model and the files that it imports."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from lxml import etree

from sbmlforge_bindings.support.parsing import parse_xml

from .._extras import require
from ..errors import LimitError, ModelError, UnsupportedError
from ..simulation.system import System

MAX_IMPORT_DEPTH = 50
MAX_COMPONENTS = 100_000
"""In the flat model."""

Reader = Callable[[str, str], tuple[str, bytes]]
"""From a reference and the location of the file that has it, to a location and its content."""


class FlatModel:
    """A model with its imports written out. libCellML itself opens no file."""

    def __init__(self, root: etree._Element, location: str, read: Reader) -> None:
        require("cellml", "A CellML model")
        import libcellml

        self._read = read
        self._imported: dict[str, tuple[Any, int]] = {}  # libCellML does not keep these alive
        self._model, _ = self._parse(root, [location])
        if self._imported:
            importer = libcellml.Importer(False)
            self._model = importer.flattenModel(self._model)
            raise_issues(importer, f"the imports of {location} cannot be resolved")

    def system(self) -> System:
        """The equations. Each variable has the id `component.variable`, and its own units."""
        from .equations import translate

        return translate(self._model)

    def tree(self) -> etree._Element:
        """The flat model as CellML 2.0."""
        import libcellml

        return parse_xml(libcellml.Printer().printModel(self._model))

    def _parse(self, root: etree._Element, chain: list[str]) -> tuple[Any, int]:
        """The model, and a bound on the number of components that it brings in."""
        import libcellml

        location = chain[-1]
        for name in ("reset", "reaction"):
            if root.find(f"{{*}}component/{{*}}{name}") is not None:
                raise UnsupportedError(f"{location}: CellML's <{name}> cannot be simulated")
        parser = libcellml.Parser(False)  # not strict, so that it upgrades CellML 1
        model = parser.parseModel(etree.tostring(root, encoding="unicode"))
        raise_issues(parser, f"{location} is not valid CellML")
        count = len(list(components(model)))
        units = [model.units(i) for i in range(model.unitsCount())]
        for entity in (*components(model), *units):
            if entity.isImport():
                source = entity.importSource()
                imported, size = self._import(source.url(), chain)
                source.setModel(imported)
                count += size if isinstance(entity, libcellml.Component) else 0
        if count > MAX_COMPONENTS:
            raise LimitError(f"{location} may import more than {MAX_COMPONENTS:,} components")
        return model, count

    def _import(self, url: str, chain: list[str]) -> tuple[Any, int]:
        location, content = self._read(url, chain[-1])
        if location in chain:
            raise ModelError(f"CellML files import each other: {' -> '.join([*chain, location])}")
        if len(chain) > MAX_IMPORT_DEPTH:
            raise LimitError(f"imports are nested deeper than the limit of {MAX_IMPORT_DEPTH}")
        if location not in self._imported:
            self._imported[location] = self._parse(parse_xml(content, location), [*chain, location])
        return self._imported[location]


def components(model: Any) -> Iterator[Any]:
    """Every component of a model, at any depth of encapsulation."""
    stack = [model]
    while stack:
        parent = stack.pop()
        children = [parent.component(i) for i in range(parent.componentCount())]
        yield from children
        stack.extend(children)


def raise_issues(logger: Any, what: str) -> None:
    """Raise the errors that a part of libCellML has logged."""
    errors = list(dict.fromkeys(logger.error(i).description() for i in range(logger.errorCount())))
    if errors:
        more = f" There are {len(errors) - 3} more errors." if len(errors) > 3 else ""
        raise ModelError(f"{what}: {' '.join(errors[:3])}{more}")
