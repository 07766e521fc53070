"""Finds what the reader could not place, and words the faults that translation meets."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from typing import TypeVar

from sbmlforge_bindings.sbml import Document, Model, SBase, SpeciesReference
from sbmlforge_bindings.support.objects import peek
from sbmlforge_bindings.support.tree import Math

from ...errors import ModelError, SbmlforgeWarning
from ...simulation.errors import listed

T = TypeVar("T", bound=SBase)

# By class: the attributes that the mathematics depends on.
_MATHEMATICAL = {
    "Model": ("conversionFactor",),
    "Compartment": ("size",),
    "Species": (
        "initialAmount",
        "initialConcentration",
        "hasOnlySubstanceUnits",
        "boundaryCondition",
        "conversionFactor",
    ),
    "Parameter": ("value",),
    "LocalParameter": ("value",),
    "Reaction": ("fast",),
    "SpeciesReference": ("stoichiometry", "denominator"),
    "Event": ("useValuesFromTriggerTime",),
    "Trigger": ("initialValue", "persistent"),
}
# Left over from another version of SBML, these say what this version means anyway.
_REDUNDANT = frozenset(
    {
        ("denominator", "1"),
        ("fast", "false"),
        ("initialValue", "true"),
        ("persistent", "true"),
        ("useValuesFromTriggerTime", "true"),
    }
)
_DESCRIPTIVE_ELEMENTS = frozenset(
    {
        "annotation",
        "listOfCompartmentTypes",
        "listOfModifiers",
        "listOfSpeciesTypes",
        "listOfUnitDefinitions",
        "message",
        "notes",
    }
)
_CORE_ELEMENT = re.compile(
    r"(?:\{http://www\.(?:sbml\.org/sbml/level\d(?:/version\d)?(?:/core)?"
    r"|w3\.org/1998/Math/MathML)\})?([^{}]+)"
)


def describe(obj: SBase) -> str:
    """An object in words, such as "rate rule for 'x'"."""
    kind = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(obj).__name__).lower()
    target = getattr(obj, "variable", None) or getattr(obj, "symbol", None)
    if isinstance(obj, SpeciesReference):
        target = obj.species
    if target:
        return f"{kind} for {target!r}"
    return f"{kind} {obj.id!r}" if obj.id else kind


class Inspector:
    """Looks at each object that takes part in the mathematics, and collects assumptions."""

    def __init__(self, document: Document) -> None:
        self.level = 3 if document.version_name >= "L3" else 2
        self.math_is_optional = document.version_name >= "L3V2"
        self._source = document.source
        self._assumptions: dict[str, list[str]] = {}
        self.check(document)

    def place(self, obj: SBase) -> str:
        """The start of a message about `obj`: its file and line, as far as they are known."""
        if obj.line is None:
            return ""
        return f"{self._source}:{obj.line}: " if self._source else f"line {obj.line}: "

    def fault(self, obj: SBase, problem: str) -> ModelError:
        """The error whose message is `obj` in words, followed by `problem`."""
        return ModelError(f"{self.place(obj)}the {describe(obj)} {problem}")

    def items(self, parent: SBase, field: str) -> list[T]:
        """The checked items of one of the parent's lists."""
        container = peek(parent, field)
        if container is None:
            return []
        self.check(container)
        items = list(container)
        for item in items:
            if item.extras is not None:
                self.check(item)
        return items

    def check(self, obj: SBase) -> None:
        """Refuse an object of which a part that matters could not be read."""
        extras = obj.extras
        if extras is None:
            return
        mathematical = _MATHEMATICAL.get(type(obj).__name__, ())
        for name, text in extras.attributes.items():
            if name in mathematical and (name, text) not in _REDUNDANT:
                raise self.fault(
                    obj, f"has {name}={text!r}, which this version of SBML does not allow there"
                )
            if "{" not in name and (intended := _misspelt(name, mathematical)):
                raise self.fault(
                    obj, f"has the unknown attribute {name!r}. Did you mean {intended!r}?"
                )
        for markup in extras.elements:
            tag = markup.view().tag
            core = _CORE_ELEMENT.fullmatch(tag) if isinstance(tag, str) else None
            if core and core[1] not in _DESCRIPTIVE_ELEMENTS:
                raise self.fault(obj, f"holds an unknown or repeated element <{core[1]}>")

    def math(self, holder: SBase | None) -> Math | None:
        """The math of an object, or None where its version lets the math be left out."""
        if holder is None:
            return None
        math: Math | None = holder.math  # type: ignore[attr-defined]
        if math is None and not self.math_is_optional:
            raise self.fault(holder, "has no math")
        return math

    def flag(self, obj: SBase, value: bool | None, attribute: str, default: bool) -> bool:
        """A boolean attribute. Level 3 has no defaults, so there Level 2's is an assumption."""
        if value is not None:
            return value
        if self.level > 2:
            self.assume(f"{attribute} is missing and taken as {str(default).lower()}", obj)
        return default

    def assume(self, assumption: str, obj: SBase) -> None:
        """Note an assumption, to be reported once for all the objects that need it."""
        name = obj.id or describe(obj)
        self._assumptions.setdefault(assumption, []).append(name)

    def note_own_units(self, model: Model) -> None:
        """Early Level 2 lets some elements state units that imply a factor. Other tools omit it."""
        from ...units.overrides import overrides

        laws = {id(reaction.kinetic_law): reaction for reaction in model.reactions}
        for owner, field, differs in overrides(model):
            if differs and isinstance(owner, SBase):
                assumption = f"the {field.replace('_', ' ')} are not converted to the model's"
                self.assume(assumption, laws.get(id(owner), owner))

    def warn(self) -> None:
        for assumption, names in self._assumptions.items():
            unique = list(dict.fromkeys(names))
            warnings.warn(f"{assumption}, for {listed(unique)}", SbmlforgeWarning, stacklevel=4)


def _misspelt(name: str, known: Sequence[str]) -> str | None:
    """The attribute that `name` is a slip for, whose default would else be used in silence."""
    import difflib

    if name in known:
        return None
    return next(iter(difflib.get_close_matches(name, known, n=1, cutoff=0.85)), None)
