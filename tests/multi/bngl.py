"""Builds multi models from a few lines of BioNetGen's language, so that tests stay short."""

import re
from typing import NamedTuple

from sbmlforge import multi
from sbmlforge.sbml import (
    Compartment,
    Document,
    KineticLaw,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
)

_STATUS = {"": "unbound", "+": "bound", "?": "either"}


class Site(NamedTuple):
    id: str
    name: str
    states: list
    bond: str


def parse(text):
    """The name and the sites of each molecule."""
    molecules = []
    for name, inside in re.findall(r"(\w+)\(([^)]*)\)", text):
        sites = []
        for item in filter(None, inside.split(",")):
            head, _, bond = item.partition("!")
            site, *states = head.split("~")
            number = sum(other.name == site for other in sites)
            sites.append(Site(f"{site}_{number}", site, states, bond))
        molecules.append((name, sites))
    return molecules


class Spec(NamedTuple):
    """A model. A rule is `A(x) + B(y) <-> A(x!1).B(y!1) k_on k_off`, with numbers as constants."""

    molecules: str
    seeds: dict
    rules: list
    patterns: tuple = ()

    def document(self, maps=True):
        """The seeds are S0, S1, ..., the patterns P0, P1, ... and the rules R0, R1, ..."""
        builder = Builder(self.molecules)
        for i, (text, amount) in enumerate(self.seeds.items()):
            builder.species(text, f"S{i}").initial_amount = amount
        for i, text in enumerate(self.patterns):
            builder.species(text, f"P{i}")
        for rule in self.rules:
            builder.rule(rule, maps)
        return builder.document


class Builder:
    def __init__(self, molecules):
        cell = Compartment(id="cell", size=1, constant=True)
        cell.multi.is_type = False
        self.model = Model(id="rules", compartments=[cell])
        self.document = Document(level=3, version=1, model=self.model)
        self.document.enable("multi")
        self.types = self.model.multi.species_types
        self._species = {}
        for name, sites in parse(molecules):
            kind = multi.SpeciesType(id=name)
            for site in sites:
                site_type = f"{name}_{site.name}"
                if site_type not in self.types:
                    self.types.append(_site_type(site_type, site))
                kind.species_type_instances.append(
                    multi.SpeciesTypeInstance(id=site.id, name=site.name, species_type=site_type)
                )
            self.types.append(kind)

    def species(self, text, id=None, compartment="cell"):
        if id is None and (text, compartment) in self._species:
            return self._species[text, compartment]
        molecules = parse(text)
        species = Species(
            id=id or f"p{len(self.model.species)}",
            name=text,
            compartment=compartment,
            has_only_substance_units=False,
        )
        species.multi.species_type = molecules[0][0]
        if len(molecules) > 1 or re.search(r"!\d", text):
            species.multi.species_type = self._complex_type(molecules)
        for i, (name, sites) in enumerate(molecules):
            for site in sites:
                component = site.id if species.multi.species_type == name else f"m{i}_{site.id}"
                if site.bond in _STATUS:
                    status = multi.BindingStatus(_STATUS[site.bond])
                    species.multi.outward_binding_sites.append(
                        multi.OutwardBindingSite(component=component, binding_status=status)
                    )
                if site.states:
                    values = [f"{name}_{site.name}_{state}" for state in site.states]
                    species.multi.species_features.append(feature("state", values, component))
        self.model.species.append(species)
        self._species.setdefault((text, compartment), species)
        return species

    def _complex_type(self, molecules):
        kind = multi.SpeciesType(id=f"complex{len(self.types)}")
        ends = {}
        for i, (name, sites) in enumerate(molecules):
            kind.species_type_instances.append(
                multi.SpeciesTypeInstance(id=f"m{i}_{kind.id}", species_type=name)
            )
            for site in sites:
                index = multi.SpeciesTypeComponentIndex(
                    id=f"m{i}_{site.id}", component=site.id, identifying_parent=f"m{i}_{kind.id}"
                )
                kind.species_type_component_indexes.append(index)
                if site.bond.isdigit():
                    ends.setdefault(site.bond, []).append(index.id)
        for first, second in ends.values():
            bond = multi.InSpeciesTypeBond(binding_site1=first, binding_site2=second)
            kind.in_species_type_bonds.append(bond)
        self.types.append(kind)
        return kind.id

    def rule(self, text, maps=True):
        left, arrow, right, constants = re.fullmatch(
            r"(.*?) (<->|->) (.*?)((?: [\d.e-]+){1,2})", text
        ).groups()
        id = f"R{len(self.model.reactions)}"
        sides = [[p for p in side.split(" + ") if p != "0"] for side in (left, right)]
        # Where BioNetGen joins unbound molecules with a dot, multi has a class of reaction.
        intra = any(_is_loose(pattern) for side in sides for pattern in side)
        if intra:
            sides = [side[0].split(".") if _is_loose(side[0]) else side for side in sides]
        references, rates = [], []
        for letter, side, constant in zip("rp", sides, [*constants.split(), None], strict=False):
            own = [
                SpeciesReference(
                    id=f"{id}_{letter}{i}", species=self.species(p).id, stoichiometry=1
                )
                for i, p in enumerate(side)
            ]
            references.append(own)
            if constant:
                parameter = Parameter(id=f"k{id}{letter}", value=float(constant), constant=True)
                self.model.parameters.append(parameter)
                factors = [reference.species for reference in own[: 1 if intra else None]]
                rates.append(" * ".join([parameter.id, *factors]))
        reaction = (multi.IntraSpeciesReaction if intra else Reaction)(
            id=id,
            reversible=arrow == "<->",
            reactants=references[0],
            products=references[1],
            kinetic_law=KineticLaw(math=" - ".join(rates)),
        )
        if maps:
            self._map(sides, references)
        self.model.reactions.append(reaction)
        return reaction

    def _map(self, sides, references):
        """BioNetGen pairs the molecules that list the same sites, in order."""
        found = [{}, {}]
        for side, own, molecules in zip(sides, references, found, strict=True):
            for text, reference in zip(side, own, strict=True):
                kind = self.model.species[reference.species].multi.species_type
                for i, (name, sites) in enumerate(parse(text)):
                    label = name, *sorted(site.name for site in sites)
                    component = name if kind == name else f"m{i}_{kind}"
                    molecules.setdefault(label, []).append((reference, component))
        for label, products in found[1].items():
            for (source, old), (product, new) in zip(
                found[0].get(label, ()), products, strict=False
            ):
                product.multi.species_type_component_maps_in_product.append(
                    multi.SpeciesTypeComponentMapInProduct(
                        reactant=source.id, reactant_component=old, product_component=new
                    )
                )


def feature(kind, values, component=None, occur=1, id=None):
    return multi.SpeciesFeature(
        id=id,
        species_feature_type=kind,
        component=component,
        occur=occur,
        species_feature_values=[multi.SpeciesFeatureValue(value=value) for value in values],
    )


def _is_loose(pattern):
    return "." in pattern and not re.search(r"!\d", pattern)


def _site_type(id, site):
    kind = multi.BindingSiteSpeciesType(id=id)
    if site.states:
        values = [multi.PossibleSpeciesFeatureValue(id=f"{id}_{s}", name=s) for s in site.states]
        kind.species_feature_types.append(
            multi.SpeciesFeatureType(id="state", possible_species_feature_values=values)
        )
    return kind


def independent_sites(count, on=1.0, off=2.0):
    """A protein whose sites are phosphorylated and dephosphorylated each by itself."""
    names = [f"s{i}" for i in range(count)]
    return Spec(
        f"A({','.join(f'{name}~U~P' for name in names)})",
        {f"A({','.join(f'{name}~U' for name in names)})": 1.0},
        [f"A({name}~U) <-> A({name}~P) {on} {off}" for name in names],
    )


# The network of the EGFR example in BioNetGen's manual, without its degradation rule.
EGFR = Spec(
    "EGF(R) EGFR(L,CR1,Y1068~U~P) Grb2(SH2,SH3) Sos1(PxxP)",
    {"EGF(R)": 1.204e6, "EGFR(L,CR1,Y1068~U)": 1.8e5, "Grb2(SH2,SH3)": 1.5e5, "Sos1(PxxP)": 6.2e4},
    [
        "EGFR(L,CR1) + EGF(R) <-> EGFR(L!1,CR1).EGF(R!1) 1.495e-6 0.06",
        "EGFR(L!+,CR1) + EGFR(L!+,CR1) <-> EGFR(L!+,CR1!1).EGFR(L!+,CR1!1) 5.537e-6 0.1",
        "EGFR(CR1!+,Y1068~U) -> EGFR(CR1!+,Y1068~P) 0.5",
        "EGFR(Y1068~P) -> EGFR(Y1068~U) 4.505",
        "EGFR(Y1068~P) + Grb2(SH2) <-> EGFR(Y1068~P!1).Grb2(SH2!1) 8.306e-7 0.05",
        "Grb2(SH3) + Sos1(PxxP) <-> Grb2(SH3!1).Sos1(PxxP!1) 5.537e-6 0.06",
    ],
)

# A trivalent ligand and a bivalent receptor, which aggregate without end.
AGGREGATION = Spec(
    "L(r,r,r) R(l,l)",
    {"L(r,r,r)": 12.0, "R(l,l)": 3.0},
    [
        "R(l) + L(r,r,r) <-> L(r,r,r!1).R(l!1) 0.1 0.3",
        "R(l) + L(r!+,r,r) <-> L(r!+,r,r!1).R(l!1) 0.7 0.3",
        "R(l) + L(r!+,r!+,r) <-> L(r!+,r!+,r!1).R(l!1) 0.7 0.3",
    ],
)
