"""Gathers a CellML model and the files that it imports, and hands them to libCellML."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from lxml import etree

from sbmlforge_bindings.support.parsing import parse_xml

from .._extras import require
from ..errors import Error, LimitError, ModelError, UnsupportedError
from ..simulation.system import System

MAX_IMPORT_DEPTH = 50
MAX_COMPONENTS = 100_000
"""In the flat model."""
MAX_SECONDS = 600
"""For libCellML's work on one model."""

Reader = Callable[[str, str], tuple[str, bytes]]
"""From a reference and the location of the file that has it, to a location and its content."""

_HREF = "{http://www.w3.org/1999/xlink}href"


class File(NamedTuple):
    text: str
    imports: dict[str, str]
    """The location for each reference."""
    components: int
    """A bound on the number that it brings in."""


class Bundle:
    """A model with all that it imports. libCellML itself opens no file."""

    def __init__(self, root: etree._Element, location: str, read: Reader) -> None:
        require("cellml", "A CellML model")
        self._read = read
        self._location = location
        self._files: dict[str, File] = {}  # each after those that it imports
        self._add(root, [location])

    def system(self) -> System:
        """The equations. Each variable has the id `component.variable`, and its own units."""
        system: System = self._ask("system")
        return system

    def flat_tree(self) -> etree._Element:
        """The model as CellML 2.0, with its imports written out."""
        return parse_xml(self._ask("text"))

    def _add(self, root: etree._Element, chain: list[str]) -> None:
        location = chain[-1]
        for name in ("reset", "reaction"):
            if root.find(f"{{*}}component/{{*}}{name}") is not None:
                raise UnsupportedError(f"{location}: CellML's <{name}> cannot be simulated")
        imports, count = {}, len(root.findall("{*}component"))
        for element in root.iterfind("{*}import"):
            reference = element.get(_HREF, "")
            other, content = self._read(reference, location)
            if other in chain:
                raise ModelError(f"CellML files import each other: {' -> '.join([*chain, other])}")
            if len(chain) > MAX_IMPORT_DEPTH:
                raise LimitError(f"imports are nested deeper than the limit of {MAX_IMPORT_DEPTH}")
            if other not in self._files:
                self._add(parse_xml(content, other), [*chain, other])
            imports[reference] = other
            # A component brings others along only if it encapsulates them.
            count += len(element.findall("{*}component")) * self._files[other].components
        if count > MAX_COMPONENTS:
            raise LimitError(f"{location} may import more than {MAX_COMPONENTS:,} components")
        encapsulates = root.find(".//{*}component_ref") is not None
        text = etree.tostring(root, encoding="unicode")
        self._files[location] = File(text, imports, count if encapsulates else 1)

    def _ask(self, wanted: Literal["system", "text"]) -> Any:
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-m", f"{__package__}.worker"],
                input=pickle.dumps((self._files, wanted)),
                capture_output=True,
                timeout=MAX_SECONDS,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise LimitError(
                f"libCellML took more than {MAX_SECONDS} s for {self._location}"
            ) from None
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            cause = said or "it crashed, as it does on some malformed MathML"
            raise ModelError(f"libCellML cannot analyse {self._location}: {cause}")
        answer = pickle.loads(done.stdout)
        if isinstance(answer, Error):
            raise answer
        return answer
