"""How the `source` of an external model definition becomes the bytes of a document."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit

from sbmlforge_bindings.support.files import check_size, read_bytes

from ..errors import ReadError

# A single letter before a colon is a Windows drive.
_SCHEME = re.compile(r"([A-Za-z][A-Za-z0-9+.-]+):")
_WEB = ("http", "https")


class NotFetched(ReadError):
    """An address that was not tried, so nothing is known of its document."""


class Resolved(NamedTuple):
    """A document that a resolver has found."""

    location: str
    """Its one name: the same for each spelling, and the base of its own references."""
    content: bytes


Resolver = Callable[[str, str | None], Resolved]
"""Takes a `source` and the location of the document that has it, which is None for one built in
memory. Raises `OSError`, `LookupError` or `sbmlforge.Error` if there is no such document."""


class FileResolver:
    """Finds a source relative to the referring file, or else to the working directory.

    With `root`, it refuses any file outside that folder. With `allow_urls`, it also fetches over
    HTTP and HTTPS, and gives up on a document after `timeout` seconds.
    """

    def __init__(
        self,
        root: str | os.PathLike[str] | None = None,
        allow_urls: bool = False,
        timeout: float = 60.0,
    ) -> None:
        self.root = None if root is None else Path(root).resolve()
        self.allow_urls = allow_urls
        self.timeout = timeout

    def __call__(self, source: str, base: str | None) -> Resolved:
        try:
            if base is not None and _scheme(base) in _WEB:
                return self._fetch(urljoin(base, source))
            if _scheme(source) in ("", "file"):
                return self._open(source, Path(base).parent if base else self.root or Path())
            return self._fetch(source)
        except (ValueError, RuntimeError) as error:  # a malformed URI, or a loop of links
            raise ReadError(f"this is no usable address: {error}", source) from error

    def _open(self, source: str, folder: Path) -> Resolved:
        written = source
        if _scheme(source):
            parts = urlsplit(source)
            if parts.netloc not in ("", "localhost"):
                raise ReadError("a file on another host is not read", source)
            written = re.sub(r"^/(?=[A-Za-z]:)", "", parts.path)
        # A URI escapes spaces and has forward slashes, but files often hold a plain path.
        spellings = (unquote(written), written, written.replace("\\", "/"))
        paths = [(folder / spelling).resolve() for spelling in spellings]
        allowed = [path for path in paths if self.root is None or path.is_relative_to(self.root)]
        path = next((path for path in allowed if path.is_file()), None)
        if path is not None:
            return Resolved(str(path), read_bytes(path))
        if len(allowed) < len(paths):
            raise ReadError("it lies outside the folder that may be read", source)
        raise ReadError("there is no such file", str(paths[0]))

    def _fetch(self, url: str) -> Resolved:
        if _scheme(url) not in _WEB:
            raise NotFetched("only a resolver of your own can find such an address", url)
        if not self.allow_urls:
            raise NotFetched("a URL is fetched only with allow_urls=True, or --allow-urls", url)
        from http.client import HTTPException
        from urllib.request import urlopen

        deadline = time.monotonic() + self.timeout
        content = bytearray()
        try:
            with urlopen(url, timeout=self.timeout) as response:
                while chunk := response.read1(2**20):
                    content += chunk
                    check_size(len(content), url)
                    if time.monotonic() > deadline:
                        raise TimeoutError(f"it takes more than {self.timeout:g} s")
                return Resolved(response.url, bytes(content))
        except (OSError, HTTPException) as error:
            raise ReadError(f"the download failed: {error}", url) from error


def _scheme(address: str) -> str:
    match = _SCHEME.match(address)
    return match[1].lower() if match else ""
