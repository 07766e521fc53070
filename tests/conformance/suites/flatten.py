"""libSBML's composed models, each against its flat form."""

import hashlib
import math
import warnings

import sbmlforge as sf
from sbmlforge.errors import SbmlforgeWarning
from sbmlforge.math import Apply, Call, Lambda, Math, Name, Number, Symbol
from sbmlforge_bindings.support.meta import info
from sbmlforge_bindings.support.objects import children, parts
from tests.corpora import CORPORA

TITLE = "libSBML's flattening pairs"
FOLDER = CORPORA / "flatten"
KNOWN_FAILURES = {}


def cases():
    return (FOLDER / "pairs.txt").read_text().split()


def check(case):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SbmlforgeWarning)
        text = sf.to_xml(sf.flatten(FOLDER / f"{case}.xml"))
    assert "/comp/version" not in text
    actual, expected = (
        facts(sf.parse(text).model),
        facts(sf.read(FOLDER / f"{case}_flat.xml").model),
    )
    extra, missing = sorted(set(actual) - set(expected)), sorted(set(expected) - set(actual))
    assert sorted(actual) == sorted(expected), f"extra {extra[:3]}, missing {missing[:3]}"


def facts(obj, above=""):
    """A line for each object, with all its attributes and those of its ancestors, in no order."""
    values = [
        f"{attribute.name}={value}"
        for part in parts(obj)
        for attribute in info(part).attributes
        if (value := getattr(part, attribute.field)) not in (None, "")
    ]
    if isinstance(formula := getattr(obj, "math", None), Math):
        values.append(f"math={[f'{formula.fold(_at(point)):.9g}' for point in range(3)]}")
    here = f"{above}/{info(obj).tag}({' '.join(values)})"
    return [here, *(fact for child in children(obj) for fact in facts(child, here))]


def _at(point):
    """Evaluates products and quotients at random values, and all else as an arbitrary function."""

    def arbitrary(*key):
        digest = hashlib.sha256(repr((point, *key)).encode()).digest()
        return 1 + int.from_bytes(digest[:6]) / 2**48

    def value(node, args):
        match node:
            case Number():
                return node.value * (arbitrary(node.units) if node.units else 1)
            case Name(name) | Symbol(name):
                return arbitrary(type(node).__name__, name)
            case Apply("times"):
                return math.prod(args)
            case Apply("divide") if args[1]:
                return args[0] / args[1]
            case Apply("plus"):
                return sum(args)
            case Apply(name) | Call(name) | Lambda(name):
                return arbitrary(name, *(f"{arg:.7g}" for arg in args))
        return arbitrary(str(node))

    return value
