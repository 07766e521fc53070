"""Mathematics as a small immutable tree.

Real files nest a sum thousands of levels deep, so nothing here recurses. Use `Math.nodes`,
`Math.fold` and `Math.rewrite` in place of recursion.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

if TYPE_CHECKING:
    from .markup import Xml

T = TypeVar("T")
_set = object.__setattr__


class Math:
    """A node of an expression. Nodes compare by value, and `str` gives the infix formula."""

    __slots__ = ("args", "source")
    _fields: ClassVar[tuple[str, ...]] = ()  # in the constructor's order, without `args`
    _compared: ClassVar[int] = 1  # the remaining fields only say how the node is spelt

    args: tuple[Math, ...]
    """The operands, in order."""
    source: Xml | None
    """On a root whose `<math>` has markup that the tree does not model (`<semantics>`, `id`,
    comments): that element, which is written back as it was. An edited tree has none."""

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def nodes(self) -> Iterator[Math]:
        """This node and all below it, parents first."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            if node.args:
                stack.extend(node.args[::-1])

    def post_order(self) -> list[Math]:
        """This node and all below it, each after its operands, left to right."""
        order = []
        stack = [self]
        while stack:
            node = stack.pop()
            order.append(node)
            stack.extend(node.args)
        order.reverse()
        return order

    def fold(self, combine: Callable[[Math, Sequence[T]], T]) -> T:
        """Call `combine(node, results of its operands)` from the leaves up, left to right."""
        results: list[T] = []
        for node in self.post_order():
            count = len(node.args)
            if count:
                results[-count:] = [combine(node, results[-count:])]
            else:
                results.append(combine(node, ()))
        return results[0]

    def rewrite(self, change: Callable[[Math], Math]) -> Math:
        """Pass every node through `change`, from the leaves up. Unchanged parts are shared."""

        def combine(node: Math, args: Sequence[Math]) -> Math:
            for new, old in zip(args, node.args, strict=True):
                if new is not old:
                    return change(node.with_args(args))
            return change(node)

        return self.fold(combine)

    def substitute(self, values: Mapping[str, Math]) -> Math:
        """Replace names by expressions, all at once. A lambda's own parameters stay."""
        if isinstance(self, Lambda):
            values = {k: v for k, v in values.items() if k not in self.parameters}
        return self.rewrite(lambda n: values.get(n.id, n) if isinstance(n, Name) else n)

    def names(self) -> set[str]:
        """The ids that the expression reads, without functions and a lambda's parameters."""
        found = {node.id for node in self.nodes() if isinstance(node, Name)}
        return found - set(self.parameters) if isinstance(self, Lambda) else found

    def with_args(self, args: Iterable[Math]) -> Self:
        """A node like this one over other operands, with no `source`."""
        return _build(type(self), self._values(), tuple(args), None)

    def with_source(self, source: Xml | None) -> Self:
        """This expression with another `source`, or with none."""
        return _build(type(self), self._values(), self.args, source)

    def _values(self) -> tuple[Any, ...]:
        return tuple([getattr(self, name) for name in self._fields])

    def _key(self) -> tuple[Any, ...]:
        return (type(self), len(self.args), *self._values()[: self._compared])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Math):
            return NotImplemented
        # Equal keys include equal operand counts, so both walks end together.
        return self is other or all(
            a._key() == b._key() for a, b in zip(self.nodes(), other.nodes(), strict=True)
        )

    def __hash__(self) -> int:
        return hash(tuple([node._key() for node in self.nodes()]))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, ([(type(n), n._values(), len(n.args)) for n in self.nodes()], self.source)

    def __str__(self) -> str:
        from .formula_printer import format_formula

        return format_formula(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


M = TypeVar("M", bound=Math)


def _build(cls: type[M], values: Sequence[Any], args: tuple[Math, ...], source: Xml | None) -> M:
    node = object.__new__(cls)
    for name, value in zip(cls._fields, values, strict=True):
        _set(node, name, value)
    _set(node, "args", args)
    _set(node, "source", source)
    return node


def _unpickle(rows: list[tuple[type[Math], tuple[Any, ...], int]], source: Xml | None) -> Math:
    stack: list[Math] = []
    for cls, values, count in reversed(rows):
        stack.append(_build(cls, values, tuple([stack.pop() for _ in range(count)]), None))
    return stack[0].with_source(source)


class Number(Math):
    """A literal number: MathML's `cn`."""

    __slots__ = ("parts", "type", "units", "value")
    __match_args__ = ("value",)
    _fields = ("value", "units", "type", "parts")

    value: float
    units: str | None
    type: str | None
    """`integer`, `real`, `e-notation` or `rational`; None where the file does not say."""
    parts: tuple[str, ...]
    """The digits as written: two for `e-notation` and `rational`, else one. May be empty."""

    def __init__(
        self,
        value: float,
        units: str | None = None,
        type: str | None = None,
        parts: tuple[str, ...] = (),
    ) -> None:
        _set(self, "value", float(value))
        _set(self, "units", units)
        _set(self, "type", type)
        _set(self, "parts", parts)
        _set(self, "args", ())
        _set(self, "source", None)

    def _key(self) -> tuple[Any, ...]:
        return (Number, self.value if self.value == self.value else None, self.units)


class Name(Math):
    """A reference to an id: MathML's `ci`."""

    __slots__ = ("attributes", "id")
    __match_args__ = ("id",)
    _fields = ("id", "attributes")
    _compared = 2

    id: str
    attributes: tuple[tuple[str, str], ...]
    """What packages add, as sorted pairs such as `("multi:speciesReference", "r1")`."""

    def __init__(self, id: str, attributes: Iterable[tuple[str, str]] = ()) -> None:
        _set(self, "id", id)
        _set(self, "attributes", tuple(sorted(attributes)) if attributes else ())
        _set(self, "args", ())
        _set(self, "source", None)

    def attribute(self, name: str) -> str | None:
        """The value of a package's attribute, such as `multi:representationType`."""
        return next((value for key, value in self.attributes if key == name), None)


class Constant(Math):
    """`pi`, `exponentiale`, `true`, `false`, `infinity` or `notanumber`."""

    __slots__ = ("name",)
    __match_args__ = _fields = ("name",)

    name: str

    def __init__(self, name: str) -> None:
        _set(self, "name", name)
        _set(self, "args", ())
        _set(self, "source", None)


class Symbol(Math):
    """A `csymbol` that stands for a value: `time` or `avogadro`, or else its unknown URL."""

    __slots__ = ("label", "name")
    __match_args__ = ("name",)
    _fields = ("name", "label")

    name: str
    label: str | None
    """The element's text, which carries no meaning."""

    def __init__(self, name: str, label: str | None = None) -> None:
        _set(self, "name", name)
        _set(self, "label", label)
        _set(self, "args", ())
        _set(self, "source", None)


class Apply(Math):
    """An operator and its operands.

    `operator` is a MathML name (`plus`, `arcsin`), the schemas' name for a `csymbol` function
    (`delay`, `rateOf`), or the URL of an unknown one. With two operands, `log` and `root` take
    the base or degree first. `piecewise` takes value, condition, value, condition, ... and,
    last, an optional `otherwise`.
    """

    __slots__ = ("label", "operator")
    __match_args__ = ("operator", "args")
    _fields = ("operator", "label")

    operator: str
    label: str | None
    """The text of a `csymbol`, which carries no meaning."""

    def __init__(self, operator: str, args: Iterable[Math], label: str | None = None) -> None:
        _set(self, "operator", operator)
        _set(self, "label", label)
        _set(self, "args", tuple(args))
        _set(self, "source", None)


class Call(Math):
    """A call of a function definition."""

    __slots__ = ("function",)
    __match_args__ = ("function", "args")
    _fields = ("function",)

    function: str

    def __init__(self, function: str, args: Iterable[Math]) -> None:
        _set(self, "function", function)
        _set(self, "args", tuple(args))
        _set(self, "source", None)


class Lambda(Math):
    """The parameters and body of a function definition."""

    __slots__ = ("parameters",)
    __match_args__ = ("parameters", "body")
    _fields = ("parameters",)

    parameters: tuple[str, ...]

    def __init__(self, parameters: Iterable[str], body: Math) -> None:
        _set(self, "parameters", tuple(parameters))
        _set(self, "args", (body,))
        _set(self, "source", None)

    @property
    def body(self) -> Math:
        return self.args[0]


class Malformed(Math):
    """A whole `<math>` element that is no expression of the subset. `source` holds it."""

    __slots__ = ("reason",)
    __match_args__ = _fields = ("reason",)

    reason: str

    def __init__(self, reason: str, source: Xml) -> None:
        _set(self, "reason", reason)
        _set(self, "args", ())
        _set(self, "source", source)

    def _key(self) -> tuple[Any, ...]:
        return (Malformed, self.source)
