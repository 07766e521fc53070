"""Transport, compartment types, and complexes that span compartments."""

import pytest

import sbmlforge as sf
from sbmlforge import multi
from sbmlforge.errors import SbmlforgeWarning
from sbmlforge.math import parse_formula
from sbmlforge.sbml import Compartment
from tests.multi.bngl import Builder


def add(builder, id, size=None, template=None, **parts):
    """A compartment; a type if it has no size."""
    compartment = Compartment(id=id, size=size, constant=True)
    compartment.multi.is_type, compartment.multi.compartment_type = size is None, template
    for name, part in parts.items():
        reference = multi.CompartmentReference(id=name, compartment=part)
        compartment.multi.compartment_references.append(reference)
    builder.model.compartments.append(compartment)


def put(builder, reaction, *compartments):
    """Move the patterns of a rule into compartments, each as a species of its own."""
    references = [*reaction.reactants, *reaction.products]
    for reference, compartment in zip(references, compartments, strict=True):
        name = builder.model.species[reference.species].name
        species = builder.species(name, reference.id + "_", compartment)
        species.multi.species_type = builder.model.species[reference.species].multi.species_type
        reference.species = species.id
    rates = [
        " * ".join(r.species for r in side) for side in (reaction.reactants, reaction.products)
    ]
    reaction.kinetic_law.math = parse_formula(" - ".join(rates[: 1 + reaction.reversible]))


def summary(document):
    """Each reaction as the compartments of its reactants and products, and its numeric factor."""
    model = document.model
    ones = dict.fromkeys(model.species.ids(), 1.0)
    return sorted(
        (
            *(
                sorted(model.species[r.species].compartment for r in side)
                for side in (reaction.reactants, reaction.products)
            ),
            sf.math.evaluate(reaction.kinetic_law.math, ones),
        )
        for reaction in model.reactions
    )


def test_transport_takes_the_whole_complex_along():
    builder = Builder("A(d)")
    add(builder, "nucleus", 0.5)
    builder.species("A(d!1).A(d!1)", "dimer").initial_amount = 1
    put(builder, builder.rule("A() -> A() 1"), "cell", "nucleus")
    expanded = sf.expand(builder.document)
    assert summary(expanded) == [(["cell"], ["nucleus"], 1)]
    assert expanded.model.species[-1].name == "@nucleus:A(d!1).A(d!1)"


def test_a_ligand_returns_to_its_own_compartment():
    builder = Builder("L(r,y~U~P) R(l,y~U~P)")
    add(builder, "outside", 10)
    builder.species("L(r,y~P)", "ligand", "outside").initial_amount = 1
    builder.species("R(l,y~U)", "receptor").initial_amount = 1
    put(builder, builder.rule("L(r) + R(l) <-> L(r!1).R(l!1) 1 1"), "outside", "cell", "cell")
    model = sf.expand(builder.document).model
    assert [r.species for r in model.reactions["R0_rev_1"].products] == ["ligand", "receptor"]


def test_a_rule_in_a_type_applies_within_each_instance():
    builder = Builder("A(d,y~U~P)")
    add(builder, "cytosol")
    for name, size in ("one", 1), ("two", 3):
        add(builder, name, size, "cytosol")
        builder.species("A(d,y~U)", f"A_{name}", name).initial_concentration = 2
    builder.species("A()", "everywhere", "cytosol")
    reaction = builder.rule("A(d) + A(d) -> A(d!1).A(d!1) 1")
    put(builder, reaction, *["cytosol"] * 3)
    expanded = sf.expand(builder.document)
    assert summary(expanded) == [(["one"], ["one"], 0.5), (["two"], ["two"], 0.5)]

    reaction.kinetic_law.math = parse_formula(f"cytosol * {reaction.kinetic_law.math}")
    select = ["R0_1", "R0_2", "everywhere", "[everywhere]"]
    result = sf.simulate(builder.document, end=1, steps=1, select=select)
    assert result.values[0].tolist() == [2, 6, 8, 2]
    assert result["everywhere"][1] == pytest.approx(8)


def junctions():
    """A molecule that binds across two membranes, and that a kinase acts on wherever it is."""
    builder = Builder("A(t,y~U~P)")
    add(builder, "membrane")
    add(builder, "junction", near="membrane", far="membrane")
    binding = builder.rule("A(t) + A(t) <-> A(t!1).A(t!1) 1 1")
    put(builder, binding, "membrane", "membrane", "junction")
    dimer = builder.types[builder.model.species["R0_p0_"].multi.species_type]
    for side, reference, instance in zip(
        ("near", "far"), binding.reactants, dimer.species_type_instances, strict=True
    ):
        reference.multi.compartment_reference = instance.compartment_reference = side
    return builder


def test_binding_between_two_actual_membranes():
    builder = junctions()
    for name in "left", "right", "apart":
        add(builder, name, 1, "membrane")
        builder.species("A(t,y~U)", f"A_{name}", name).initial_amount = 1
    add(builder, "contact", 1, "junction", near="left", far="right")
    assert summary(sf.expand(builder.document)) == [
        (["contact"], ["left", "right"], 1),
        (["left", "right"], ["contact"], 1),
    ]


def test_a_type_without_instances_stands_for_itself():
    builder = junctions()
    builder.species("A(t,y~U)", "free", "membrane").initial_amount = 1
    put(builder, builder.rule("A(t!+,y~U) -> A(t!+,y~P) 1"), "membrane", "membrane")
    found = summary(sf.expand(builder.document))
    # The dimers UU, UP and PP: which side the P is on makes no other species.
    assert [row for row in found if row[0] == row[1]] == [
        (["junction"], ["junction"], 1),
        (["junction"], ["junction"], 2),
    ]
    assert [row[2] for row in found if row[:2] == (["junction"], ["membrane"])] == [1, 1]


def test_a_pattern_does_not_match_in_another_compartment():
    builder = Builder("A(y~U~P,z~U~P)")
    add(builder, "outside", 1)
    builder.species("A(y~U,z~U)", "far", "outside").initial_amount = 1
    builder.rule("A(y~U) -> A(y~P) 1")
    with pytest.warns(SbmlforgeWarning, match="No reaction comes of rule 'R0'"):
        assert not sf.expand(builder.document).model.reactions
