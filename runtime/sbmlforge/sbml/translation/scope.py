"""The ids of a model, and what they stand for in the system's expressions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from sbmlforge_bindings.sbml import (
    Compartment,
    FunctionDefinition,
    Model,
    Parameter,
    Reaction,
    SBase,
    Species,
    SpeciesReference,
)
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.meta import NOTHING
from sbmlforge_bindings.support.tree import Apply, Call, Lambda, Malformed, Math, Name

from ...errors import ModelError
from .faults import Inspector, describe

T = TypeVar("T", bound=SBase)

_SYMBOLS = "{http://sbml.org/annotations/symbols}symbols"
_DERIVATIVE = "http://en.wikipedia.org/wiki/Derivative"
_DISTRIBUTION = "{http://sbml.org/annotations/distribution}distribution"

Quantity = Compartment | Species | Parameter | SpeciesReference
"""What a rule, an initial assignment or an event may set."""


class Scope:
    """Indexes a model's symbols, and rewrites its expressions over the system's ids."""

    def __init__(self, model: Model, inspector: Inspector) -> None:
        self.inspector = inspector
        self.objects: dict[str, SBase] = {}
        self.concentrations: set[str] = set()
        """The species whose id stands for a concentration."""
        self.read: set[str] = set()
        """The SBML ids, and the local parameters' system ids, that some expression reads."""
        self._names: dict[str, Name] = {}
        self._functions: dict[str, FunctionDefinition] = {}
        self._called: dict[str, None] = {}

        inspector.check(model)
        self.compartments: dict[str, Compartment] = self._declare(model, "compartments")
        self.species: dict[str, Species] = self._declare(model, "species")
        self.parameters: dict[str, Parameter] = self._declare(model, "parameters")
        self.reactions: dict[str, Reaction] = self._declare(model, "reactions")
        self.participants: dict[str, list[tuple[int, SpeciesReference]]] = {}
        """By reaction: its reactants, with the sign -1, and its products."""
        self.reacting: set[str] = set()
        """The species that reactions change."""
        for reaction in self.reactions.values():
            self._declare_participants(reaction)
        self._names = {id_: Name(id_) for id_ in self.objects}
        for species in self.species.values():
            if self._is_concentration(species):
                self.concentrations.add(species.id)
                self._names[species.id] = Name(f"[{species.id}]")
        self._functions = self._declare(model, "function_definitions")

    def _declare(self, model: Model, field: str) -> dict[str, T]:
        found: dict[str, T] = {}
        items: list[T] = self.inspector.items(model, field)
        for obj in items:
            if not obj.id:
                raise self.inspector.fault(obj, "has no id")
            self._claim(obj.id, obj)
            found[obj.id] = obj
        return found

    def _claim(self, id_: str, obj: SBase) -> None:
        if id_ in self.objects:
            first = self.objects[id_]
            line = f" at line {first.line}" if first.line else ""
            raise self.inspector.fault(
                obj, f"repeats the id {id_!r} of the {describe(first)}{line}"
            )
        self.objects[id_] = obj

    def _declare_participants(self, reaction: Reaction) -> None:
        inspector = self.inspector
        participants = self.participants[reaction.id] = []
        for sign, field in ((-1, "reactants"), (1, "products")):
            references: list[SpeciesReference] = inspector.items(reaction, field)
            for reference in references:
                species = self.species.get(reference.species)
                if species is None:
                    hint = suggestion(reference.species, self.species)
                    problem = f"has the undefined species {reference.species!r} among its {field}."
                    raise inspector.fault(reaction, problem + hint)
                if reference.id:
                    self._claim(reference.id, reference)
                participants.append((sign, reference))
                if inspector.flag(species, species.boundary_condition, "boundaryCondition", False):
                    continue
                if species.constant:
                    problem = f"changes {species.id!r}, which is constant and no boundary species"
                    raise inspector.fault(reaction, problem)
                self.reacting.add(species.id)

    def _is_concentration(self, species: Species) -> bool:
        compartment = self.compartments.get(species.compartment)
        if compartment is None:
            hint = suggestion(species.compartment, self.compartments)
            problem = f"is in the undefined compartment {species.compartment!r}."
            raise self.inspector.fault(species, problem + hint)
        return not self.is_sizeless(compartment) and not self.inspector.flag(
            species, species.has_only_substance_units, "hasOnlySubstanceUnits", False
        )

    def is_sizeless(self, compartment: Compartment) -> bool:
        """Whether it is a Level 2 point, whose species have only amounts."""
        return compartment.spatial_dimensions == 0 and self.inspector.level < 3

    def system_id(self, id_: str) -> str:
        """The system's id for what an SBML id means in a formula."""
        return self._names[id_].id

    def target(self, id_: str | None, setter: SBase, *, varies: bool = True) -> str:
        """Check that `setter` may set the object called `id_`."""
        obj = self.objects.get(id_ or "")
        if not id_:
            raise self.inspector.fault(setter, "does not say what it sets")
        if obj is None:
            hint = suggestion(id_, self._names)
            raise self.inspector.fault(setter, f"sets something that is not defined.{hint}")
        if not isinstance(obj, Quantity):
            raise self.inspector.fault(setter, f"cannot set the {describe(obj)}")
        if varies and obj.constant:
            raise self.inspector.fault(setter, f"changes the {describe(obj)}, which is constant")
        return id_

    def expression(self, math: Math, owner: SBase, local: Mapping[str, Name] = NOTHING) -> Math:
        """`math` over the system's ids. `local` holds the names that hide the model's own."""
        if isinstance(math, Malformed):
            raise self.inspector.fault(owner, f"has malformed math: {math.reason}")
        # Math.rewrite does the same in twice the time, and every formula of a model passes here.
        stack: list[Math] = []
        names, read = self._names, self.read
        for node in math.post_order():
            if type(node) is Name:
                name = local.get(node.id)
                if name is None:
                    name = names.get(node.id)
                    if name is None:
                        raise self._undefined(node.id, owner, [*local, *names])
                    read.add(node.id)
                else:
                    read.add(name.id)
                stack.append(name)
                continue
            if type(node) is Call:
                self._note_call(node, owner)
            count = len(node.args)
            if not count:
                stack.append(node)
            elif type(node) is Apply:
                stack[-count:] = (Apply(node.operator, stack[-count:]),)
            elif type(node) is Lambda:
                raise self.inspector.fault(owner, "has a lambda outside a function definition")
            else:
                stack[-count:] = (node.with_args(stack[-count:]),)
        return stack[0]

    def _undefined(self, id_: str, owner: SBase, known: list[str]) -> ModelError:
        if id_ in self._functions:
            return self.inspector.fault(owner, f"uses the function {id_!r} as a value")
        hint = suggestion(id_, known)
        return self.inspector.fault(owner, f"uses the undefined symbol {id_!r}.{hint}")

    def _note_call(self, call: Call, owner: SBase) -> None:
        definition = self._functions.get(call.function)
        if definition is None:
            hint = suggestion(call.function, self._functions)
            problem = f"calls the undefined function {call.function!r}."
            raise self.inspector.fault(owner, problem + hint)
        function = definition.math
        if isinstance(function, Malformed):
            raise self.inspector.fault(definition, f"has malformed math: {function.reason}")
        if not isinstance(function, Lambda):
            raise self.inspector.fault(definition, "is called, but has no lambda")
        if len(call.args) != len(function.parameters):
            raise self.inspector.fault(
                owner,
                f"calls {call.function!r} with {len(call.args)} arguments, "
                f"but it takes {len(function.parameters)}",
            )
        self._called[call.function] = None

    def called_functions(self) -> dict[str, Lambda]:
        """The functions that the expressions reach. A fault in any other does no harm."""
        functions: dict[str, Lambda] = {}
        while self._called:
            id_, _ = self._called.popitem()
            definition = self._functions[id_]
            function = definition.math
            if id_ in functions or not isinstance(function, Lambda):
                continue
            function = functions[id_] = self._as_annotated(definition, function)
            parameters = set(function.parameters)
            if len(parameters) < len(function.parameters):
                raise self.inspector.fault(definition, "has two arguments of the same name")
            for node in function.body.nodes():
                if type(node) is Name and node.id not in parameters:
                    problem = f"uses {node.id!r}, which is not one of its arguments"
                    raise self.inspector.fault(definition, problem)
                if type(node) is Call:
                    self._note_call(node, definition)
        return functions

    def _as_annotated(self, definition: FunctionDefinition, function: Lambda) -> Lambda:
        """What a function stands for. Tools use annotations for what their SBML version lacks."""
        if definition.annotation is None:
            return function
        annotation = definition.annotation.view()
        symbol = annotation.find(_SYMBOLS)
        if symbol is not None and symbol.get("definition") == _DERIVATIVE:
            if len(function.parameters) == 1:
                return Lambda(function.parameters, Apply("rateOf", [Name(function.parameters[0])]))
        elif annotation.find(_DISTRIBUTION) is not None:
            self.inspector.assume("the formula is used in place of random numbers", definition)
        return function
