"""What the generated writers share: child elements, plugins, and the extras of a file."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .dialect import ITEMS, Dialect
from .element import Element, Extras
from .errors import WriteError
from .fragments import Fragments, declarations
from .math_writer import write_math
from .meta import Attribute, Child, info, modules, named
from .root import free_prefix
from .values import escape, escape_text, format_value

_XML = "http://www.w3.org/XML/1998/namespace"


class PackageNeeded(Exception):
    """A package that the document uses but does not declare. Writing starts over with it."""

    def __init__(self, package: str) -> None:
        self.package = package


class _Prefixes(dict[str, str]):
    """By module, what stands before its names: `comp:`, or nothing."""

    def __missing__(self, module: str) -> str:
        raise PackageNeeded(module)


class _Place(NamedTuple):
    slot: str
    key: str
    child: Child
    kind: str
    tags: dict[type[Any], str]
    """The element name of each class met here so far."""


class _Layout(NamedTuple):
    write_attributes: Callable[..., str]
    text: Attribute | None
    places: tuple[_Place, ...]
    respelt: tuple[Attribute, ...]
    """The attributes that this version spells differently."""
    required: tuple[tuple[str, Attribute], ...]
    """The plugins' required attributes that have a usual value, each with its plugin."""


class _Layouts(dict[type[Element], _Layout]):
    """How each class is written in one dialect, worked out on first use."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def __missing__(self, cls: type[Element]) -> _Layout:
        table, versions = info(cls), self._dialect.versions
        places = []
        for child in table.children:
            field = child.field or ITEMS
            slot = field if child.kind in ("object", "text") else f"_{field}"
            places.append(_Place(slot, field, child, child.kind, {}))
        respelt = [
            a for a in table.attributes if versions.get(a.module) in (*a.names, *a.unqualified)
        ]
        required = [
            (plugin, attribute)
            for plugin, holder in self._dialect.holders(cls)
            for attribute in holder.attributes
            if plugin and attribute.initial is not None
            if versions[attribute.module] in attribute.required
        ]
        layout = _Layout(table.write, table.text, tuple(places), tuple(respelt), tuple(required))
        return self.setdefault(cls, layout)


@lru_cache(maxsize=64)
def _layouts(dialect: Dialect, prefixes: tuple[tuple[str, str], ...]) -> _Layouts:
    """Shared by the documents that have the same prefixes, which are part of the tags."""
    return _Layouts(dialect)


class Writer:
    """Writes one document."""

    def __init__(self, dialect: Dialect, namespaces: dict[str, str], added: set[str]) -> None:
        self.versions = dialect.versions
        self.prefixes = _Prefixes()
        for module, namespace in dialect.namespaces.items():
            self.prefixes[module] = next(
                p and f"{p}:" for p, name in namespaces.items() if name == namespace
            )
        self._dialect = dialect
        self._added = added
        self._fragments = Fragments()
        self._fragments.enter(namespaces)
        self._layouts = _layouts(dialect, tuple(self.prefixes.items()))

    def own_prefix(self, module: str) -> str:
        """The prefix of a module's attributes, which unlike elements need one."""
        namespace = self._dialect.namespaces[module] if self.prefixes[module] == "" else None
        if namespace is None:
            return self.prefixes[module]
        return next(f"{p}:" for p, name in self._fragments.scope.items() if p and name == namespace)

    def lacks(self, obj: Element, field: str) -> str:
        """Meet a field that is set although this version has no such attribute."""
        attribute = _attribute(obj._class_name, field)
        if getattr(obj, field) != attribute.initial:
            raise self._refusal(obj, field, attribute.module)
        return ""

    def _refusal(self, obj: Element, what: str, module: str) -> WriteError:
        version = f"{modules()[module].title} {self.versions[module]}"
        return WriteError(f"{_named(obj)} has {what}, which {version} does not have there")

    def element(self, obj: Element, tag: str, indent: str, declared: str = "") -> str:
        """The XML of an object, with `indent` (a newline and spaces) before each line."""
        write_attributes, text_field, places, respelt, required = self._layouts[type(obj)]
        extras = obj.extras
        outer = None
        if extras is not None and extras.namespaces:
            scope = self._fragments.scope
            new = {p: escape(name) for p, name in extras.namespaces.items() if scope.get(p) != name}
            declared += declarations(new)
            outer = self._fragments.enter(scope | extras.namespaces)
        keys: list[str] | None = [] if extras is not None and extras.order else None
        content: list[str] = []
        inner = indent + "  "
        try:
            attributes = write_attributes(obj, self)
            self._content(obj, places, "", inner, keys, content)
            for slot in obj._plugins:
                plugin = getattr(obj, slot)
                if plugin is not None and not plugin._is_blank():
                    self.prefixes[info(plugin).module]  # declares the package
                    part = self._layouts[type(plugin)]
                    attributes += part.write_attributes(plugin, self)
                    self._content(plugin, part.places, f"{slot[1:]}.", inner, keys, content)
        except (AttributeError, TypeError, ValueError, OverflowError) as error:
            cause = _not_text(obj) or error
            raise WriteError(f"{_named(obj)} has a value of the wrong type: {cause}") from error
        if required:
            attributes += self._usual_values(obj, required)
        for attribute in respelt:
            attributes = self._respell(attributes, attribute, self._dialect.spelling(attribute))
        text = ""
        if text_field and (value := getattr(obj, text_field.field)) is not None:
            text = escape_text(format_value(value))
        if extras is not None:
            attributes = self._other_attributes(obj, extras, attributes)
            text = text or escape_text(extras.text)
            content += [inner + self._fragments.text(xml) for xml in extras.elements]
            if keys is not None:
                content = _in_order(extras.order, keys + [""] * len(extras.elements), content)
        if outer is not None:
            self._fragments.enter(outer)
        if content:
            return f"{indent}<{tag}{declared}{attributes}>{text}{''.join(content)}{indent}</{tag}>"
        start = f"{indent}<{tag}{declared}{attributes}"
        return f"{start}>{text}</{tag}>" if text else f"{start}/>"

    def _content(
        self,
        obj: Element,
        places: tuple[_Place, ...],
        plugin: str,
        indent: str,
        keys: list[str] | None,
        out: list[str],
    ) -> None:
        for place in places:
            value = getattr(obj, place.slot)
            if value is None:
                continue
            _, key, child, kind, tags = place
            if (kind == "many" and not value) or (kind == "list" and value._is_blank()):
                continue
            if self.versions[child.module] not in child.versions:
                raise self._refusal(obj, key, child.module)
            if kind == "xml":
                out.append(
                    indent + self._fragments.text(value, self._dialect.namespaces[child.module])
                )
            elif kind == "math":
                out.append(self._math(value, indent))
            elif kind == "text":
                tag = self.prefixes[child.module] + next(iter(child.tags))
                out.append(f"{indent}<{tag}>{escape_text(value)}</{tag}>")
            else:
                for item in value if kind == "many" else (value,):
                    tag = tags.get(type(item)) or self._tag(obj, place, item)
                    if item.extras is not None and "" in item.extras.spelling:
                        tag = _respelt_tag(tag, item, child)
                    out.append(self.element(item, tag, indent))
            if keys is not None:
                keys += [plugin + key] * (len(out) - len(keys))

    def _tag(self, parent: Element, place: _Place, item: object) -> str:
        tags = self._dialect.tags(place.child)
        for cls in type(item).__mro__:
            if (tag := tags.get(vars(cls).get("_class_name", ""))) is not None:
                module, _, name = tag.rpartition(":")
                name = self.prefixes[module or place.child.module] + name
                if not self._dialect.has(info(cls)):
                    raise self._refusal(parent, f"a {cls.__name__}", info(cls).module)
                if info(cls) is info(item):
                    return place.tags.setdefault(type(item), name)
        allowed = " or ".join(sorted(name.partition(".")[2] for name in tags))
        raise WriteError(f"{_named(parent)} holds a {type(item).__name__} in place of a {allowed}")

    def _math(self, math: Any, indent: str) -> str:
        if math.source is not None:
            return indent + self._fragments.text(math.source)
        return write_math(math, indent, self.prefixes.__getitem__, self._units_namespace)

    def _units_namespace(self) -> str:
        if self._dialect.units is None:
            raise WriteError("a number in a formula has units, which only SBML Level 3 allows")
        return self._dialect.parts[0][2]

    def _usual_values(self, obj: Element, required: tuple[tuple[str, Attribute], ...]) -> str:
        """What a package requires and a program left out. A file's own omissions stay."""
        text = ""
        for field, attribute in required:
            if obj.line is None or attribute.module in self._added:
                plugin = getattr(obj, f"_{field}")
                if plugin is None or getattr(plugin, attribute.field) is None:
                    name = self._written(self._dialect.spelling(attribute))
                    text += f' {name}="{escape(format_value(attribute.initial))}"'
        return text

    def _written(self, name: str) -> str | None:
        """`{namespace}name` with a prefix in force, or None if there is none."""
        namespace, _, local = name.lstrip("{").rpartition("}")
        if not namespace:
            return local
        scope = {"xml": _XML, **self._fragments.scope}
        return next((f"{p}:{local}" for p, uri in scope.items() if p and uri == namespace), None)

    def _respell(self, attributes: str, attribute: Attribute, name: str) -> str:
        prefix = self.own_prefix(attribute.module) if attribute.qualified else ""
        written = self._written(name)
        for usual in (attribute.name, *attribute.names.values()) if written else ():
            attributes = attributes.replace(f' {prefix}{usual}="', f' {written}="')
        return attributes

    def _other_attributes(self, obj: Element, extras: Extras, attributes: str) -> str:
        if extras.spelling:
            for plugin, table in self._dialect.holders(type(obj)):
                for attribute in table.attributes:
                    key = f"{plugin}.{attribute.field}" if plugin else attribute.field
                    if key in extras.spelling:
                        attributes = self._respell(attributes, attribute, extras.spelling[key])
        local: dict[str, str] = {}
        for name, value in extras.attributes.items():
            written = self._written(name)
            if written is None:
                namespace, _, name = name[1:].rpartition("}")
                prefix = free_prefix("ns", self._fragments.scope | local)
                local[prefix] = escape(namespace)
                written = f"{prefix}:{name}"
            if f' {written}="' not in attributes:  # else an ill-typed value has been mended
                attributes += f' {written}="{escape(value)}"'
        return declarations(local) + attributes


@cache
def _attribute(class_name: str, field: str) -> Attribute:
    return next(a for a in named(class_name).attributes if a.field == field)


def _named(obj: Element) -> str:
    id = getattr(obj, "id", None)
    return f"{type(obj).__name__} {id!r}" if id else f"one {type(obj).__name__}"


def _not_text(obj: Element) -> str | None:
    for attribute in info(obj).attributes:
        value = getattr(obj, attribute.field)
        if attribute.kind == "string" and not (attribute.many or isinstance(value, str | None)):
            return f"{attribute.field} is of type {type(value).__name__}, and must be a string"
    return None


def _respelt_tag(tag: str, item: Element, child: Child) -> str:
    """The name that the file used for an element, if that is valid at this place too."""
    assert item.extras is not None
    name = item.extras.spelling[""]
    if child.tags.get(child.aliases.get(name, name)) != item._class_name:
        return tag
    return tag[: tag.find(":") + 1] + name


def _in_order(order: tuple[str, ...], keys: list[str], content: list[str]) -> list[str]:
    """Restore a file's order of children. A new one follows the one that the schema puts first."""
    positions: dict[str, deque[int]] = {}
    for position, key in enumerate(order):
        positions.setdefault(key, deque()).append(position)
    ranks = []
    last = -1
    for key in keys:
        if positions.get(key):
            last = positions[key].popleft()
        ranks.append(last)
    return [content[i] for i in sorted(range(len(content)), key=ranks.__getitem__)]
