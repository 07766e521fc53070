"""XML text to an lxml tree, with no external entities and no network."""

from __future__ import annotations

import re
from typing import Any

from lxml import etree

from . import limits
from .decoding import to_utf8
from .errors import LimitError, ReadError
from .files import check_size, decompress

_POSITION = re.compile(r", line \d+, column \d+$")
_LAST_EXACT_LINE = 65534  # libxml2 keeps an element's line in 16 bits


def parse_xml(content: str | bytes, name: str | None = None) -> etree._Element:
    """The root element of XML text, or of bytes in any encoding and compression."""
    return parse_with_encoding(content, name)[0]


def parse_with_encoding(
    content: str | bytes, name: str | None = None
) -> tuple[etree._Element, str | None]:
    """The root element, and the encoding that the text declares."""
    if isinstance(content, bytes):
        content = decompress(content, name)
    check_size(len(content), name)
    data, encoding = to_utf8(content, name)
    if not data or data.isspace():
        raise ReadError("the file is empty", name, 1)
    if len(data) > limits.max_tags and data.count(b"<") > limits.max_tags:
        raise LimitError(
            f"{name or '<text>'}: the XML has more than the limit of {limits.max_tags:,} tags "
            "(limits.max_tags)"
        )
    # A file that declares entities keeps libxml2's tight bounds on size and depth.
    plain = b"<!ENTITY" not in data
    parser = _parser(huge=plain, recover=False)
    try:
        return etree.fromstring(data, parser), encoding
    except etree.XMLSyntaxError as error:
        cause = _POSITION.sub("", error.msg or "").strip()
        if plain and "depth" in cause:
            return _parse_deep(data, name), encoding
        faults = {fault.type_name for fault in parser.error_log.filter_from_errors()}
        if faults == {"WAR_NS_URI"}:  # a namespace's name that is no URI still names it
            return etree.fromstring(data, _parser(huge=plain, recover=True)), encoding
        if not plain and "not defined" in cause:
            cause += "; external entities are never read"
        if name is None and b"<" not in data:
            cause += ". If this is a path, use `read`"
        raise ReadError(f"not well-formed XML: {cause}", name, error.lineno) from None


def _parser(*, huge: bool, recover: bool) -> etree.XMLParser:
    return etree.XMLParser(
        encoding="utf-8",
        resolve_entities="internal",
        no_network=True,
        huge_tree=huge,
        recover=recover,
        collect_ids=False,
    )


def line_of(element: etree._Element) -> int | None:
    """The line of an element's start tag."""
    line = element.sourceline
    if line is not None and line > _LAST_EXACT_LINE:
        # Past that, libxml2 answers with the line on which the next text ends.
        text = element.text if len(element) or element.text else element.tail
        return max(line - (text or "").count("\n"), _LAST_EXACT_LINE + 1)
    return line


def _parse_deep(data: bytes, name: str | None) -> etree._Element:
    """libxml2 stops at 2,048 levels, which a long sum of binary terms exceeds. expat does not."""
    from xml.parsers import expat

    parser = expat.ParserCreate("utf-8", "}")
    parser.buffer_text = True
    builder: Any = etree.TreeBuilder()
    declared: dict[str | None, str] = {}
    depth = 0

    def clark(tag: str) -> str:
        return "{" + tag if "}" in tag else tag

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.max_xml_depth:
            raise LimitError(
                f"{name or '<text>'}:{parser.CurrentLineNumber}: the XML is nested deeper than "
                f"the limit of {limits.max_xml_depth:,} levels (limits.max_xml_depth)"
            )
        values = {clark(key): value for key, value in attributes.items()}
        element = builder.start(clark(tag), values, declared)
        element.sourceline = min(parser.CurrentLineNumber, _LAST_EXACT_LINE)
        declared.clear()

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(clark(tag))

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.CommentHandler = lambda text: builder.comment(text) if depth else None
    parser.StartNamespaceDeclHandler = lambda prefix, uri: declared.update({prefix: uri or ""})
    try:
        parser.Parse(data, True)
        root: etree._Element = builder.close()
        return root
    except (expat.ExpatError, ValueError) as error:
        cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
        raise ReadError(f"not well-formed XML: {cause}", name, parser.CurrentLineNumber) from None
