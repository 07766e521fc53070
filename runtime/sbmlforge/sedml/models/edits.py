"""Edits of a model's XML tree, in place."""

from __future__ import annotations

import copy

from sbmlforge_bindings.support.markup import Xml
from sbmlforge_bindings.support.values import parse_double

from ...errors import ModelError
from ..notices import warn
from ..trees import Element, element_id, local_name, namespace
from ..xpath import AttributeNode, Node
from .loaded import LoadedModel

_MATHML = "http://www.w3.org/1998/Math/MathML"


def set_attribute(model: LoadedModel, node: Node, value: str) -> None:
    """Set an attribute, or the one that holds an element's value."""
    if not isinstance(node, AttributeNode):
        names = model.value_attributes(node)
        if not names:
            raise ModelError(
                f"the target is the element <{local_name(node.tag)}>, not an attribute"
            )
        present = [key for key in node.attrib if local_name(key) in names]
        node = AttributeNode(node, (present or names)[0])
        warn(f"A changeAttribute targets an element, so its {local_name(node.name)} is set.")
    element, name = node
    tag = local_name(element.tag)
    if name not in element.attrib and not model.allows(element, name):
        raise ModelError(f"a <{tag}> has no attribute {name!r}")
    if name in model.value_attributes(element):
        # CellML may name another variable here.
        if name != "initial_value" and parse_double(value) is None:
            raise ModelError(f"the new {name} {value!r} is not a number")
        for other in model.value_attributes(element):
            if other != name and element.attrib.pop(other, None) is not None:
                warn(f"The {other} of {element_id(element)} gives way to a change of its {name}.")
        model.forget_setting(element)
        if _is_overridden(element):
            warn(
                f"Changing the {name} of {element_id(element)} has no effect: an initial "
                "assignment or a rule of the model gives its value."
            )
    else:
        model.memo.clear()
    element.set(name, value)


def _is_overridden(element: Element) -> bool:
    """Whether an SBML initial assignment or rule gives the element its value."""
    holder = element.getparent()
    model = None if holder is None else holder.getparent()
    name = element.get("id")
    if model is None or name is None:
        return False
    assignments = model.iterfind("{*}listOfInitialAssignments/*")
    rules = model.iterfind("{*}listOfRules/{*}assignmentRule")
    return any(a.get("symbol") == name for a in assignments) or any(
        rule.get("variable") == name for rule in rules
    )


def add(node: Node, new_xml: Xml | None) -> None:
    parent = _element(node)
    parent.extend(_content(new_xml, parent))


def replace(node: Node, new_xml: Xml | None) -> None:
    old = _element(node)
    parent = _parent(old)
    position = parent.index(old)
    parent[position : position + 1] = _content(new_xml, parent)


def remove(node: Node) -> None:
    if isinstance(node, AttributeNode):
        del node.element.attrib[node.name]
    else:
        _parent(node).remove(node)


def _element(node: Node) -> Element:
    if isinstance(node, AttributeNode):
        raise ModelError(f"the target is the attribute {node.name}, and must be an element")
    return node


def _parent(element: Element) -> Element:
    parent = element.getparent()
    if parent is None:
        raise ModelError("the model's root element cannot be removed or replaced")
    return parent


def _content(new_xml: Xml | None, parent: Element) -> list[Element]:
    """Copies of the new elements. In a wrong namespace the reader would pass over them."""
    if new_xml is None:
        raise ModelError("the change has no newXML")
    wrapper = new_xml.view()
    elements = [copy.deepcopy(child) for child in wrapper.iterchildren("*")]
    core = namespace(parent.getroottree().getroot())
    stack = [(element, namespace(parent)) for element in elements]
    while stack:
        element, home = stack.pop()
        own, name = namespace(element), local_name(element.tag)
        if own in ("", namespace(wrapper)):
            own = _MATHML if name == "math" else home
        elif _is_core(own) and _is_core(core):
            own = core
        if own != namespace(element):
            warn("Elements of a newXML are moved into the model's namespace.")
            element.tag = f"{{{own}}}{name}"
        element.tail = None if element.getparent() is None else element.tail
        if name not in ("notes", "annotation"):
            stack.extend((child, own) for child in element.iterchildren("*"))
    return elements


def _is_core(uri: str) -> bool:
    """Whether it is the namespace of some version of SBML core or of CellML."""
    if uri.startswith("http://www.sbml.org/sbml/level"):
        return "/level3/" not in uri or uri.endswith("/core")
    return uri.startswith("http://www.cellml.org/cellml/")
