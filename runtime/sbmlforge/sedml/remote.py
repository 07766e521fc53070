"""Finds what a URL or BioModels URN names: in local folders, the cache, or on the network."""

from __future__ import annotations

import hashlib
import os
import posixpath
import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from sbmlforge_bindings.support.atomic import replacing

from ..errors import ArgumentError, ReadError, WriteError
from .archive import Folder
from .notices import warn

_BIOMODELS = "https://www.ebi.ac.uk/biomodels"
_ENDINGS = [a + b for a in ("_url.xml", ".xml", "_urn.xml", ".sbml") for b in ("", ".gz")]


def is_remote(reference: str) -> bool:
    """Whether it has a URI scheme. One letter is a Windows drive."""
    return bool(re.match(r"(?i)(?!file:)[a-z][a-z0-9+.-]+:", reference))


def biomodels_id(uri: str) -> str | None:
    """The BioModels entry whose main file a URN or URL stands for."""
    found = re.search(r"(?:BIOMD|MODEL)\d{10}", uri)
    if found is None or "biomodels" not in uri.lower():
        return None
    other_file = re.search(r"[?&]filename=(?!" + found[0] + r"(_ur[ln])?\.xml)", uri)
    return None if other_file else found[0]


def local_names(uri: str) -> list[str]:
    """The names under which a copy is looked for."""
    if entry := biomodels_id(uri):
        return [entry + ending for ending in _ENDINGS]
    try:
        parts = urlsplit(uri)
    except ValueError:
        return []
    name = parse_qs(parts.query).get("filename", [unquote(parts.path)])[0]
    name = posixpath.basename(name)
    return [name] if "." in name.strip(".") else []


def _cached(uri: str) -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = os.environ.get("SBMLFORGE_CACHE") or os.path.join(home, "sbmlforge")
    return Path(folder, "downloads", hashlib.sha256(uri.encode()).hexdigest())


class Remote:
    """Where remote files may come from."""

    def __init__(
        self, folders: Iterable[str | os.PathLike[str]] = (), allow_urls: bool = False
    ) -> None:
        paths = [Path(folder) for folder in folders]
        if missing := [path for path in paths if not path.is_dir()]:
            raise ArgumentError(f"the models folder {missing[0]} does not exist")
        paths += map(Path, filter(None, os.environ.get("SBMLFORGE_MODELS", "").split(os.pathsep)))
        self._folders = [Folder(path) for path in paths]
        self._allow_urls = allow_urls

    def copy(self, uri: str) -> bytes | None:
        """The content, if a local folder or the cache has it."""
        names = local_names(uri)
        for folder in self._folders:
            for name in names:
                if name in folder:
                    return folder.read(name)
        cached = _cached(_url(uri))
        cache = Folder(cached.parent)
        return cache.read(cached.name) if cached.name in cache else None

    def download(self, uri: str) -> bytes:
        """The content from the network, if the user allows that. The cache keeps it."""
        url = _url(uri)
        if not url.lower().startswith(("http://", "https://")):
            raise ReadError("only http and https URLs and BioModels URNs can be resolved", uri)
        if not self._allow_urls:
            names = local_names(uri)
            copy = f", or give a folder that holds {names[0]} (--models)" if names else ""
            raise ReadError(f"this is a remote file. Allow downloads (--allow-urls){copy}", uri)
        from ..comp import FileResolver

        content = FileResolver(allow_urls=True)(url, None).content
        cached = _cached(url)
        try:
            cached.parent.mkdir(parents=True, exist_ok=True)
            with replacing(cached) as temporary:
                temporary.write_bytes(content)
        except (OSError, WriteError) as error:
            warn(f"The download of {url} could not be cached: {error}")
        return content


def _url(uri: str) -> str:
    entry = biomodels_id(uri)
    # URNs and identifiers.org name an entry, not a file; "models-main" is a retired address.
    if entry and re.match(
        r"(?i)urn:|biomodels\.db:|https?://identifiers\.org/|.*/models-main/", uri
    ):
        base = os.environ.get("SBMLFORGE_BIOMODELS_URL", _BIOMODELS).rstrip("/")
        return f"{base}/model/download/{entry}?filename={entry}_url.xml"
    return uri
