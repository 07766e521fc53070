"""What the generated readers share: child elements, and all that their schemas do not expect."""

from __future__ import annotations

from typing import Any

from lxml import etree

from . import limits
from .dialect import ITEMS, Dialect, Plan, Slot
from .element import Element, extras_of
from .errors import LimitError
from .markup import Xml
from .math_reader import MathReader
from .parsing import line_of
from .root import package_in
from .values import parse_value

XmlElement = etree._Element


class UndeclaredPackage(Exception):
    """A known package whose namespace the root does not declare. Reading starts over with it."""

    def __init__(self, namespace: str) -> None:
        self.namespace = namespace


class Reader:
    """Reads one document."""

    def __init__(self, dialect: Dialect, root: etree._Element, name: str | None) -> None:
        self.versions = dialect.versions
        self.names = dialect.names
        self._dialect = dialect
        self._plans = dialect.plans
        self._math = MathReader(dialect).read
        self._name = name
        self._prefixes = root.nsmap if dialect.format.xpath else None
        self._depth = 0

    def finish(self, obj: Any, element: etree._Element, attributes: dict[str, str]) -> None:
        """Read what a generated reader leaves: the other `attributes`, and the content."""
        line = element.sourceline
        obj.line = line if line is None or line < 65535 else line_of(element)
        obj.extras = None
        plan = self._plans.get(type(obj)) or self._dialect.plan(type(obj))
        if attributes:
            self._other_attributes(obj, attributes, plan)
        if self._prefixes is not None:
            self._keep_prefixes(obj, element, self._prefixes)
        if plan.text is not None:
            text = (element.text or "") + "".join([child.tail or "" for child in element])
            value = parse_value(plan.text, text)
            setattr(obj, plan.text.field, value)
            if value is None:
                extras_of(obj).text = text.strip()
        elif (text := element.text or "") and not text.isspace():
            extras_of(obj).text = text.strip()
        if len(element):
            self._children(obj, element, plan)
        if plan.is_list and not obj._items:
            extras_of(obj).empty = True

    def _other_attributes(self, obj: Element, attributes: dict[str, str], plan: Plan) -> None:
        for slot, read, names in plan.plugins:
            if not names.isdisjoint(attributes):
                setattr(obj, slot, read(attributes, self))
        for name, text in attributes.items():
            if name in plan.attributes and text:
                attribute, plugin = plan.attributes[name]
                holder = getattr(obj, plugin) if plugin else obj
                value = parse_value(attribute, text)
                if value is not None and getattr(holder, attribute.field) in (None, ""):
                    setattr(holder, attribute.field, value)
                    if name != self._dialect.spelling(attribute):
                        key = f"{plugin}.{attribute.field}" if plugin else attribute.field
                        extras_of(obj).spelling[key] = name
                    continue
            self._check_declared(name)
            extras_of(obj).attributes[name] = text

    def _keep_prefixes(self, obj: Element, element: etree._Element, top: dict[Any, str]) -> None:
        here = element.nsmap
        if here != top and (inner := {p: n for p, n in here.items() if p and top.get(p) != n}):
            extras_of(obj).namespaces = inner

    def _check_declared(self, name: Any) -> None:
        if isinstance(name, str) and name.startswith("{"):
            namespace = name[1 : name.index("}")]
            package = package_in(namespace, *self._dialect.parts[0][:2])
            if package is not None and package[0] not in self.versions:
                raise UndeclaredPackage(namespace)

    def _children(self, obj: Any, element: etree._Element, plan: Plan) -> None:
        self._depth += 1
        if self._depth > limits.max_object_depth:
            raise LimitError(
                f"{self._name or '<text>'}:{obj.line}: objects are nested deeper than the limit "
                f"of {limits.max_object_depth} levels (limits.max_object_depth)"
            )
        slots = plan.children
        order = []
        last = 0
        usual = True
        for child in element:
            if (tail := child.tail) and not tail.isspace() and plan.text is None:
                extras = extras_of(obj)
                extras.text = f"{extras.text} {tail.strip()}".lstrip()
            slot = slots.get(child.tag)
            if slot is not None and self._child(obj, child, slot):
                order.append(slot.key)
                if slot.rank < last:
                    usual = False
                last = slot.rank
            else:
                self._check_declared(child.tag)
                extras_of(obj).elements.append(Xml.share(child))
                order.append("")
                usual = False
        if not usual:
            extras_of(obj).order = tuple(order)
        self._depth -= 1

    def _child(self, obj: Any, element: etree._Element, slot: Slot) -> bool:
        """Read a child into its place, unless that is taken."""
        _, kind, name, read, plugin, _, spelling = slot
        if plugin is not None:
            obj = getattr(obj, plugin)
        many = kind is ITEMS or kind == "many"
        if not many and getattr(obj, name) is not None:
            return False
        if read is not None:
            value = read(element, self)
            if spelling is not None:
                extras_of(value).spelling[""] = spelling
        elif kind == "xml":
            value = Xml.share(element)
        elif kind == "math":
            value = self._math(element)
        elif len(element) or element.keys():
            return False
        else:
            value = element.text or ""
        if many:
            (obj if kind is ITEMS else getattr(obj, name[1:]))._items.append(value)
        else:
            setattr(obj, name, value)
        return True
