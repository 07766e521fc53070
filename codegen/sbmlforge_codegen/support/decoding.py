"""From the bytes that editors and operating systems save, to UTF-8."""

from __future__ import annotations

import codecs
import re
import warnings

from .errors import ReadError, SbmlforgeWarning

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_STARTS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNMARKED = (
    (re.compile(rb"[^\0]\0\0\0"), "utf-32-le"),
    (re.compile(rb"\0\0\0[^\0]"), "utf-32-be"),
    (re.compile(rb"[^\0]\0"), "utf-16-le"),
    (re.compile(rb"\0[^\0]"), "utf-16-be"),
)
_DECLARATION = re.compile(rb"((?:\s|\xef\xbb\xbf)*+)(<\?xml\s[^>]*>)?")
_ENCODING = re.compile(rb"""encoding\s*=\s*["']([\w.:-]+)["']""")
_STRAY = re.compile("[\udc80-\udcff]+")
_UNICODE = ("utf8", "utf16", "utf32", "utf16le", "utf16be", "unicode", "ucs2")


def marked_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark says so."""
    return next((codec for start, codec in _STARTS if content.startswith(start)), None)


def to_utf8(content: str | bytes, name: str | None) -> tuple[bytes, str | None]:
    """The document as UTF-8 with no declaration, on its own lines, and the declared encoding."""
    if isinstance(content, bytes):
        wide = marked_encoding(content)
        wide = wide or next((codec for start, codec in _UNMARKED if start.match(content)), None)
        if wide:
            content = _decode(content, wide, name)
    data = content.encode("utf-8", "surrogatepass") if isinstance(content, str) else content
    head = _DECLARATION.match(data)
    assert head is not None
    declared = match[1].decode() if (match := _ENCODING.search(head[2] or b"")) else None
    body = b"\n" * head[0].count(b"\n") + data[head.end() :]
    if isinstance(content, str) or body.isascii():
        return body, declared
    legacy = declared and declared.lower().replace("-", "").replace("_", "") not in _UNICODE
    if declared and legacy and codecs.BOM_UTF8 not in head[1]:
        return _decode(body, declared, name).encode("utf-8", "surrogatepass"), declared
    try:
        body.decode("utf-8")
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        text = _mixed(body, name)
        start = len(body[: error.start].decode("utf-8"))
        warnings.warn(
            f"{name or '<text>'}:{line}: the file is not UTF-8 and declares no other encoding, so "
            f"such bytes are read as Windows-1252 ({text[max(0, start - 12) : start + 8]!r}). "
            "If that is wrong, name the encoding in the XML declaration.",
            SbmlforgeWarning,
            stacklevel=2,
        )
        return text.encode(), declared
    return body, declared


def _mixed(data: bytes, name: str | None) -> str:
    """UTF-8 where it is that, and else Windows-1252: pasted text may be all that differs."""
    text = data.decode("utf-8", "surrogateescape")
    if _STRAY.sub("", text).isascii():
        return _decode(data, "cp1252", name)
    return _STRAY.sub(
        lambda run: _decode(run[0].encode("utf-8", "surrogateescape"), "cp1252", name), text
    )


def _decode(data: bytes, encoding: str, name: str | None) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise ReadError(f"the encoding {encoding!r} is not known", name, 1) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise ReadError(
            f"the bytes here are not {encoding} text. Save the file as UTF-8, or name its "
            "encoding in the XML declaration",
            name,
            line,
        ) from None
