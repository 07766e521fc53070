"""What Level 2 says outright and Level 1 leaves implied: MathML, modifiers, and what varies."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Container

from lxml import etree

from sbmlforge_bindings.support.dialect import MATHML
from sbmlforge_bindings.support.math_writer import write_math
from sbmlforge_bindings.support.parsing import parse_xml

from ...math import Apply, Call, FormulaError, Math, parse_formula
from . import rate_laws, unknowns
from .elements import SBML, Element, add, at_line_of, renamed, warn

_LISTS = (
    "FunctionDefinitions UnitDefinitions Compartments Species Parameters Rules Reactions "
    "Reactants Products Modifiers"
)
_ORDER = [
    *(SBML + "notes", SBML + "annotation", f"{{{MATHML}}}math"),
    *(f"{SBML}listOf{name}" for name in _LISTS.split()),
]


def upgrade(root: Element) -> Element:
    """The Level 2 Version 4 tree of a Level 1 document, with the lines of the original."""
    new = renamed(root)
    for model in new.iterfind(SBML + "model"):
        _Upgrade(model).run(first_version=root.get("version", "").strip() == "1")
    return new


def _listed(parent: Element, name: str) -> list[Element]:
    items = parent.findall(f"{SBML}listOf{name}/{SBML}*")
    return [item for item in items if item.tag not in _ORDER]


def _list(parent: Element, name: str) -> Element:
    found = parent.find(f"{SBML}listOf{name}")
    return add(parent, f"listOf{name}") if found is None else found


def _sort(parent: Element) -> None:
    parent[:] = sorted(
        parent, key=lambda e: _ORDER.index(e.tag) if e.tag in _ORDER else len(_ORDER)
    )


def _attach(owner: Element, math: Math) -> None:
    element = parse_xml(write_math(math, "", str, str))
    for node in element.iter():
        at_line_of(owner, node)
    owner.append(element)


class _Upgrade:
    def __init__(self, model: Element) -> None:
        self.model = model
        self.quantities = {
            element.get("id", ""): element
            for name in ("Compartments", "Species", "Parameters")
            for element in _listed(model, name)
        }
        self.functions: set[str] = set()

    def run(self, first_version: bool) -> None:
        rules = _listed(self.model, "Rules")
        varying = {name for rule in rules if (name := self.target(rule, first_version))}
        read = [(rule, self.formula(rule, self.quantities)) for rule in rules]
        for name in varying & self.quantities.keys():
            self.quantities[name].set("constant", "false")
        for reaction in _listed(self.model, "Reactions"):
            varying |= self.reaction(reaction)
        if algebraic := [pair for pair in read if pair[0].tag == SBML + "algebraicRule"]:
            involved = set().union(*[names for _, names in algebraic]) - varying
            free = {name: e for name, e in self.quantities.items() if name in involved}
            chosen = unknowns.choose(algebraic, free)
            for name, element in free.items():
                element.set("constant", "false" if name in chosen else "true")
        _sort(self.model)

    def target(self, rule: Element, first_version: bool) -> str | None:
        """The variable of a rule. In Version 1 a rule could also introduce a parameter."""
        name, units = rule.get("variable"), rule.attrib.pop("units", "")
        if name and name not in self.quantities and first_version:
            parameter = add(_list(self.model, "Parameters"), "parameter", id=name)
            self.quantities[name] = at_line_of(rule, parameter)
        if units and name in self.quantities and self.quantities[name].get("units") is None:
            self.quantities[name].set("units", units)
        return name

    def reaction(self, reaction: Element) -> set[str]:
        """Upgrade a reaction, and return the species that it changes."""
        references = _listed(reaction, "Reactants") + _listed(reaction, "Products")
        named = {reference.get("species", "") for reference in references}
        for law in reaction.findall(SBML + "kineticLaw"):
            local = {parameter.get("id", ""): parameter for parameter in _listed(law, "Parameters")}
            read = self.formula(law, ChainMap(local, self.quantities))
            for name in sorted(read - named - local.keys()):
                if name in self.quantities and self.quantities[name].tag == SBML + "species":
                    add(_list(reaction, "Modifiers"), "modifierSpeciesReference", species=name)
        _sort(reaction)
        return {
            name
            for name in named & self.quantities.keys()
            if self.quantities[name].get("boundaryCondition", "").strip() not in ("true", "1")
        }

    def formula(self, owner: Element, ids: Container[str]) -> set[str]:
        """Turn an element's formula into MathML, and return the names that it reads."""
        text = owner.get("formula")
        if text is None:
            return set()
        del owner.attrib["formula"]
        names: set[str] = set()
        try:
            math = parse_formula(text, ids=ids, level=1)
        except FormulaError as error:
            # This reads as malformed math: the file opens, and validation points here.
            warn(owner, str(error))
            holder = etree.SubElement(owner, f"{{{MATHML}}}math", nsmap={None: MATHML})
            kept = etree.SubElement(at_line_of(owner, holder), f"{{{MATHML}}}formula")
            at_line_of(owner, kept).text = text
        else:
            _attach(owner, math.rewrite(lambda node: self.rate_law(node, owner)))
            names = math.names()
        _sort(owner)
        return names

    def rate_law(self, node: Math, owner: Element) -> Math:
        if not isinstance(node, Call) or node.function in self.functions:
            return node
        name = node.function
        if name in rate_laws.PRODUCTS:
            return Apply("times", node.args)
        self.functions.add(name)
        if name in rate_laws.UNCLEAR:
            warn(owner, f"The rate law {name!r} stays undefined: {rate_laws.UNCLEAR[name]}.")
        elif math := rate_laws.definition(name):
            function = add(_list(self.model, "FunctionDefinitions"), "functionDefinition", id=name)
            _attach(at_line_of(owner, function), math)
        return node
