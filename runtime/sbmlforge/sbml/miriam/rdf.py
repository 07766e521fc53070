"""The names of SBML's RDF scheme, and where in an annotation it stands."""

from __future__ import annotations

from lxml import etree

from .values import Qualifier

NAMESPACES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "vCard": "http://www.w3.org/2001/vcard-rdf/3.0#",
    "vCard4": "http://www.w3.org/2006/vcard/ns#",
    "bqbiol": "http://biomodels.net/biology-qualifiers/",
    "bqmodel": "http://biomodels.net/model-qualifiers/",
}


def name(prefixed: str) -> str:
    """lxml's name for `prefix:local`."""
    prefix, _, local = prefixed.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{local}"


QUALIFIERS: dict[object, Qualifier] = {name(qualifier): qualifier for qualifier in Qualifier}
CREATORS = (name("dc:creator"), name("dcterms:creator"))
CREATED, MODIFIED = name("dcterms:created"), name("dcterms:modified")


def descriptions(annotation: etree._Element, metaid: str | None) -> list[etree._Element]:
    """The descriptions that are about the annotated element itself."""
    found = annotation.iterfind("rdf:RDF/rdf:Description", NAMESPACES)
    return [d for d in found if d.get(name("rdf:about"), "").removeprefix("#") == metaid]
