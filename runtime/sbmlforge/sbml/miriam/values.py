"""What a MIRIAM annotation says."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from sbmlforge_bindings.support.errors import suggestion

from ...errors import ArgumentError


class Qualifier(StrEnum):
    """How an element relates to a resource. Those that start with `MODEL_` are about the element
    as a piece of modelling, and the others about the biological thing that it stands for."""

    IS = "bqbiol:is"
    ENCODES = "bqbiol:encodes"
    HAS_PART = "bqbiol:hasPart"
    HAS_PROPERTY = "bqbiol:hasProperty"
    HAS_TAXON = "bqbiol:hasTaxon"
    HAS_VERSION = "bqbiol:hasVersion"
    IS_DESCRIBED_BY = "bqbiol:isDescribedBy"
    IS_ENCODED_BY = "bqbiol:isEncodedBy"
    IS_HOMOLOG_TO = "bqbiol:isHomologTo"
    IS_PART_OF = "bqbiol:isPartOf"
    IS_PROPERTY_OF = "bqbiol:isPropertyOf"
    IS_VERSION_OF = "bqbiol:isVersionOf"
    OCCURS_IN = "bqbiol:occursIn"
    MODEL_IS = "bqmodel:is"
    MODEL_HAS_INSTANCE = "bqmodel:hasInstance"
    MODEL_IS_DERIVED_FROM = "bqmodel:isDerivedFrom"
    MODEL_IS_DESCRIBED_BY = "bqmodel:isDescribedBy"
    MODEL_IS_INSTANCE_OF = "bqmodel:isInstanceOf"


def as_qualifier(name: str) -> Qualifier:
    try:
        return Qualifier(name)
    except ValueError:
        hint = suggestion(
            name if ":" in name else f"bqbiol:{name}", [qualifier.value for qualifier in Qualifier]
        )
        raise ArgumentError(f"{name!r} is not a qualifier.{hint}") from None


@dataclass(frozen=True, slots=True, init=False)
class Term:
    """One relation, to one or more resources. Two terms with one qualifier are alternatives."""

    qualifier: Qualifier
    resources: tuple[str, ...]
    """URIs, such as `https://identifiers.org/CHEBI:15422`."""
    nested: tuple[Term, ...]
    """Remarks on this term, such as its evidence."""

    def __init__(
        self,
        qualifier: Qualifier | str,
        resources: str | Iterable[str],
        nested: Iterable[Term] = (),
    ) -> None:
        uris = (resources,) if isinstance(resources, str) else tuple(resources)
        object.__setattr__(self, "qualifier", as_qualifier(qualifier))
        object.__setattr__(self, "resources", uris)
        object.__setattr__(self, "nested", tuple(nested))


@dataclass(frozen=True, slots=True, kw_only=True)
class Creator:
    """Who encoded the model. A name is given in two parts or as a whole."""

    given_name: str | None = None
    family_name: str | None = None
    full_name: str | None = None
    email: str | None = None
    organization: str | None = None

    @property
    def name(self) -> str:
        """The name, whichever way it is given."""
        return self.full_name or " ".join(filter(None, (self.given_name, self.family_name)))


@dataclass(frozen=True, slots=True, init=False)
class History:
    """Who encoded an element and when. A time without a zone counts as UTC."""

    creators: tuple[Creator, ...]
    created: datetime | None
    modified: tuple[datetime, ...]

    def __init__(
        self,
        *,
        creators: Iterable[Creator] = (),
        created: datetime | None = None,
        modified: datetime | Iterable[datetime] = (),
    ) -> None:
        dates = (modified,) if isinstance(modified, datetime) else tuple(modified)
        object.__setattr__(self, "creators", tuple(creators))
        object.__setattr__(self, "created", created)
        object.__setattr__(self, "modified", dates)
