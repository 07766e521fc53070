"""Compares XML by content, with the standard library alone: no bindings, no lxml, no schema."""

import gzip
import math
from itertools import zip_longest
from xml.etree import ElementTree

BOOLEANS = {"true": 1.0, "false": 0.0}
OPAQUE = ("notes", "annotation", "message")


def content_of(path):
    data = path.read_bytes()
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data


def _number(text):
    try:
        return BOOLEANS[text] if text in BOOLEANS else float(text)
    except ValueError:
        return None


def _same_value(a, b):
    """`1.0` is `1`, and `true` is `1`; all else must be the same text."""
    if a == b:
        return True
    x, y = _number(a), _number(b)
    return x is not None and y is not None and (x == y or (math.isnan(x) and math.isnan(y)))


def _tree(xml):
    builder = ElementTree.TreeBuilder(insert_comments=True, insert_pis=True)
    return ElementTree.fromstring(xml, ElementTree.XMLParser(target=builder))


def difference(first, second):
    """Where two documents first differ, or None. Order, comments and text all count.

    Inside notes and annotations so do white space and the spelling of numbers.
    """
    stack = [(_tree(first), _tree(second), "", False)]
    while stack:
        a, b, path, exact = stack.pop()
        if a is None or b is None or a.tag != b.tag:
            return f"{path}: {getattr(a, 'tag', None)} against {getattr(b, 'tag', None)}"
        name = str(a.tag).rpartition("}")[2]
        path = f"{path[-200:]}/{name}"
        same = str.__eq__ if exact else _same_value
        if a.attrib.keys() != b.attrib.keys() or not all(same(v, b.get(k)) for k, v in a.items()):
            return f"{path}: attributes {a.attrib} against {b.attrib}"
        exact = exact or name in OPAQUE
        texts = [[e.text or "", *(child.tail or "" for child in e)] for e in (a, b)]
        if exact:
            equal = texts[0] == texts[1]
        else:
            words = [" ".join(text).split() for text in texts]
            equal = len(words[0]) == len(words[1]) and all(map(_same_value, *words))
        if not equal and len(a) == len(b):
            return f"{path}: text {texts[0]} against {texts[1]}"
        stack += [(x, y, path, exact) for x, y in zip_longest(a, b)][::-1]
    return None
