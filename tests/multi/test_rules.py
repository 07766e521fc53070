"""What each kind of rule does to a complex, and how often."""

import pytest

import sbmlforge as sf
from sbmlforge import multi
from sbmlforge.errors import ModelError, SbmlforgeWarning, UnsupportedError
from sbmlforge.math import parse_formula
from sbmlforge.sbml import Species, SpeciesReference
from tests.multi.bngl import Builder, Spec, feature
from tests.multi.networks import network, rates

AB = "A(b,y~U~P) B(a,z~U~P) C()"


def expand(molecules, seeds, *rules, maps=True):
    return network(sf.expand(Spec(molecules, dict.fromkeys(seeds, 1), rules).document(maps)))


@pytest.mark.parametrize("maps", [True, False])
def test_what_a_rule_does_not_mention_stays(maps):
    found = expand(AB, ["A(b,y~P)", "B(a,z~U)"], "A(b) + B(a) <-> A(b!1).B(a!1) 2 3", maps=maps)
    bound = "A(b!1,y~P).B(a!1,z~U)"
    assert found == rates(
        (f"A(b,y~P) + B(a,z~U) -> {bound}", 2), (f"{bound} -> A(b,y~P) + B(a,z~U)", 3)
    )


def test_identical_sites_multiply_the_rate():
    found = expand("A(y~U~P,y~U~P)", ["A(y~U,y~U)"], "A(y~U) -> A(y~P) 1")
    assert found == rates(("A(y~U,y~U) -> A(y~P,y~U)", 2), ("A(y~P,y~U) -> A(y~P,y~P)", 1))


def test_symmetric_rule_on_unlike_reactants():
    found = expand("A(d,y~U~P)", ["A(d,y~U)", "A(d,y~P)"], "A(d) + A(d) <-> A(d!1).A(d!1) 1 7")
    assert sorted(found.values()) == [0.5, 0.5, 1, 7, 7, 7]


def test_context_makes_a_rule_asymmetric():
    rule = "A(d,y~U) + A(d) -> A(d!1,y~U).A(d!1) 1"
    assert list(expand("A(d,y~U~P)", ["A(d,y~U)"], rule).values()) == [1]


def test_a_catalyst_counts_once_however_it_matches():
    found = expand("E(d) S(y~U~P)", ["E(d!1).E(d!1)", "S(y~U)"], "E() + S(y~U) -> E() + S(y~P) 1")
    assert list(found.values()) == [1]


def test_synthesis_and_degradation():
    found = expand(AB, ["A(b!1,y~U).B(a!1,z~U)"], "0 -> A(b,y~P) 4", "A() -> 0 5")
    assert found == rates(
        ("0 -> A(b,y~P)", 4), ("A(b,y~P) -> 0", 5), ("A(b!1,y~U).B(a!1,z~U) -> 0", 5)
    )


def test_one_molecule_is_deleted_from_a_complex():
    found = expand(AB, ["A(b!1,y~P).B(a!1,z~U)"], "A(b!1).B(a!1) -> A(b) 1")
    assert found == rates(("A(b!1,y~P).B(a!1,z~U) -> A(b,y~P)", 1))


def test_breaking_a_bond_to_anything_frees_the_partner():
    found = expand(AB, ["A(b!1,y~P).B(a!1,z~U)"], "A(b!+) -> A(b) 1")
    assert found == rates(("A(b!1,y~P).B(a!1,z~U) -> A(b,y~P) + B(a,z~U)", 1))


def test_only_an_intra_species_reaction_closes_or_opens_a_ring():
    chain, ring = "A(p!1,q).B(p!1,q)", "A(p!1,q!2).B(p!1,q!2)"
    rules = "A(q).B(q) <-> A(q!1).B(q!1) 2 3", "A(p!1).B(p!1) -> A(p) + B(p) 5"
    found = expand("A(p,q) B(p,q)", [chain], *rules)
    assert found == rates(
        (f"{chain} -> {ring}", 2), (f"{ring} -> {chain}", 3), (f"{chain} -> A(p,q) + B(p,q)", 5)
    )


def test_component_maps_decide_which_molecule_is_which():
    spec = Spec("A(y~U~P,z~U~P)", {"A(y~U,z~U)": 1, "A(y~P,z~P)": 1}, [])
    rule = "A(y~U,z~U) + A(y~P) -> A(y~P) + A(y~U) 1"
    swapped = ("A(y~U,z~U) + A(y~P,z~P) -> A(y~P,z~U) + A(y~U,z~P)", 1)
    document = spec._replace(rules=[rule]).document(maps=False)
    reaction = document.model.reactions[0]
    for source, product in zip(reaction.reactants, reaction.products, strict=True):
        product.multi.species_type_component_maps_in_product.append(
            multi.SpeciesTypeComponentMapInProduct(
                reactant=source.id, reactant_component="A", product_component="A"
            )
        )
    assert rates(swapped).items() <= network(sf.expand(document)).items()
    with pytest.warns(SbmlforgeWarning, match="No reaction comes of rule 'R0'"):
        sf.expand(spec._replace(rules=[rule]).document(maps=False))


@pytest.mark.parametrize("law", ["k * {0} * {0}", "k * {0}^2"])
def test_stoichiometry_two_is_two_reactants(law):
    spec = Spec("A(d,y~U~P)", {"A(d,y~U)": 1, "A(d,y~P)": 1}, ["A(d) + A(d) -> A(d!1).A(d!1) 1"])
    document = spec.document(maps=False)
    reaction = document.model.reactions[0]
    del reaction.reactants[1]
    reaction.reactants[0].stoichiometry = 2
    reaction.kinetic_law.math = parse_formula(
        law.format(reaction.reactants[0].species).replace("k", "kR0r")
    )
    laws = [str(r.kinetic_law.math) for r in sf.expand(document).model.reactions]
    assert "kR0r * S0 * S1" in laws
    assert len(laws) == 3


def test_plain_species_take_part_as_they_are():
    document = Spec(AB, {"A(b,y~U)": 1}, ["A(y~U) -> A(y~P) 1"]).document()
    document.model.species.append(Species(id="ATP", compartment="cell", initial_amount=5))
    document.model.reactions[0].reactants.append(SpeciesReference(species="ATP", stoichiometry=1.5))
    (reaction,) = sf.expand(document).model.reactions
    assert reaction.id == "R0"
    assert [(r.species, r.stoichiometry) for r in reaction.reactants] == [("S0", 1), ("ATP", 1.5)]


def test_features_follow_a_molecule_into_a_type_without_bonds():
    builder = Builder(AB)
    builder.species("A(b,y~P)", "A0").initial_amount = 1
    builder.species("C()", "C0").initial_amount = 1
    parts = [multi.SpeciesTypeInstance(id=name.lower(), species_type=name) for name in "AC"]
    builder.types.append(multi.SpeciesType(id="AC", species_type_instances=parts))
    both = builder.species("C()", "both")
    both.multi.species_type = "AC"
    builder.rule("A() + C() <-> C() 1 2", maps=False).products[0].species = "both"
    law = builder.model.reactions[0].kinetic_law
    law.math = parse_formula(str(law.math).replace("kR0p * C0", "kR0p * both"))
    assert network(sf.expand(builder.document)) == rates(
        ("A(b,y~P) + C() -> AC(b,y~P)", 1), ("AC(b,y~P) -> A(b,y~P) + C()", 2)
    )


def repeated_feature(count):
    """A protein with `count` interchangeable copies of one feature, and a rule that sets one."""
    builder = Builder("A()")
    values = [multi.PossibleSpeciesFeatureValue(id=name) for name in "UP"]
    builder.types["A"].species_feature_types.append(
        multi.SpeciesFeatureType(id="f", occur=count, possible_species_feature_values=values)
    )
    for id, value, occur in ("S0", "U", count), ("before", "U", 1), ("after", "P", 1):
        builder.species("A()", id).multi.species_features.append(
            feature("f", [value], occur=occur, id=f"{id}_f")
        )
    builder.model.species["S0"].initial_amount = 1
    reaction = builder.rule("A() -> A() 1", maps=False)
    reaction.reactants[0].species, reaction.products[0].species = "before", "after"
    reaction.kinetic_law.math = parse_formula("kR0r * before")
    return builder.document


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ({"U": 20}, {"P": 20}, [1]),
        ({"U": 2}, {"P": 2}, [n * (n - 1) // 2 for n in range(2, 21, 2)]),
        ({"U": 11}, {"U": 10, "P": 1}, list(range(11, 21))),
    ],
)
def test_several_copies_of_a_feature_in_one_rule(before, after, expected):
    document = repeated_feature(20)
    for id, states in ("before", before), ("after", after):
        features = [feature("f", [value], occur=count) for value, count in states.items()]
        document.model.species[id].multi.species_features[:] = features
    assert sorted(network(sf.expand(document)).values()) == expected


def test_copies_of_a_feature_are_interchangeable():
    found = network(sf.expand(repeated_feature(30)))
    assert sorted(found.values()) == list(range(1, 31))


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("C() -> A(b) 1", "leaves the state of 'y' open"),
        ("A(b) -> A(b!+) 1", "binds the site 'b', without saying to what"),
    ],
)
def test_a_rule_with_an_open_outcome_is_refused(rule, message):
    with pytest.raises(ModelError, match=f"Rule 'R0': .*{message}"):
        expand(AB, ["C()"], rule)


def test_fractional_stoichiometry_of_a_pattern_is_refused():
    document = Spec(AB, {"A(b,y~U)": 1}, ["A(y~U) -> A(y~P) 1"]).document()
    document.model.reactions[0].products[0].stoichiometry = 0.5
    with pytest.raises(UnsupportedError, match="whole number"):
        sf.expand(document)
