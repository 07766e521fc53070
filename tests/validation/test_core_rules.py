"""Each case makes one mistake in a valid model, and gets exactly the diagnostics for it."""

import pytest

import sbmlforge as sf
from sbmlforge import sbml
from sbmlforge.validation.core.sbo import is_a
from tests.validation.documents import errors, parse


def build(version="L3V2", **parts):
    """A valid model, with more items in the lists that `parts` names."""
    model = sbml.Model(
        compartments=[sbml.Compartment(id="cell", size=1)],
        species=[
            sbml.Species(id=name, compartment="cell", initial_amount=1) for name in ("A", "B", "E")
        ],
        parameters=[
            sbml.Parameter(id="fixed", value=1),
            *(sbml.Parameter(id=name, value=1, constant=False) for name in "xyz"),
        ],
        reactions=[reaction("R", "k * A")],
    )
    for field, items in parts.items():
        getattr(model, field).extend(items)
    if version < "L3":
        for law in (item.kinetic_law for item in model.reactions):
            law.parameters = [sbml.Parameter(id=p.id, value=1) for p in law.local_parameters]
            law.local_parameters = []
    return sbml.Document(level=int(version[1]), version=int(version[3]), model=model)


def reaction(id, law, species="A", local="k"):
    return sbml.Reaction(
        id=id,
        reactants=[sbml.SpeciesReference(species=species)] if species else [],
        kinetic_law=sbml.KineticLaw(
            math=law, local_parameters=[sbml.LocalParameter(id=local, value=1)]
        ),
    )


def assign(variable, math):
    return sbml.AssignmentRule(variable=variable, math=math)


def rate(variable, math):
    return sbml.RateRule(variable=variable, math=math)


def algebraic(math):
    return sbml.AlgebraicRule(math=math)


def start(symbol, math):
    return sbml.InitialAssignment(symbol=symbol, math=math)


def function(id, math):
    return sbml.FunctionDefinition(id=id, math=math)


def event(*variables, trigger="time > 1", **more):
    assignments = [sbml.EventAssignment(variable=name, math="0") for name in variables]
    return sbml.Event(trigger=sbml.Trigger(math=trigger), event_assignments=assignments, **more)


def species(**fields):
    return sbml.Species(**{"id": "S", "compartment": "cell", **fields})


def point(**fields):
    return sbml.Compartment(id="point", spatial_dimensions=0, **fields)


def unit(id, kind, exponent=1):
    return sbml.UnitDefinition(id=id, units=[sbml.Unit(kind=kind, exponent=exponent)])


IS_SMALL = function("small", "lambda(a, a < 1)")
NEGATE = function("negate", "lambda(a, !a)")

MISTAKES = [
    ("10214", "L3V2", {"rules": [assign("x", "f(1)")]}),
    ("10215", "L3V2", {"rules": [assign("x", "nothing + nothing")]}),
    ("10216", "L3V2", {"rules": [assign("x", "k")]}),
    ("10219", "L3V2", {"function_definitions": [NEGATE], "rules": [assign("x", "negate(1, 2)")]}),
    ("10202", "L3V1", {"rules": [assign("x", "max(y, z)")]}),
    ("10205", "L3V1", {"rules": [assign("x", "rateOf(y)")]}),
    ("10301", "L3V2", {"parameters": [sbml.Parameter(id="A")]}),
    ("10304", "L3V2", {"rules": [assign("x", "1"), rate("x", "1")]}),
    ("10305", "L3V2", {"events": [event("x", "x")]}),
    ("10306", "L3V2", {"events": [event("x")], "rules": [assign("x", "1")]}),
    ("10601", "L3V2", {"rules": [algebraic("x - fixed"), algebraic("x - A")]}),
    ("20301", "L3V2", {"function_definitions": [function("f", "1")]}),
    ("20302", "L2V3", {"function_definitions": [function("f", "lambda(a, g(a))")]}),
    ("20303", "L3V2", {"function_definitions": [function("f", "lambda(a, f(a))")]}),
    ("20304", "L3V2", {"function_definitions": [function("f", "lambda(a, a * x)")]}),
    ("20601", "L3V2", {"species": [species(compartment="cel")]}),
    ("20609", "L3V2", {"species": [species(initial_amount=1, initial_concentration=1)]}),
    ("20610", "L3V2", {"rules": [rate("A", "1")]}),
    (
        "20611",
        "L3V2",
        {"species": [species(constant=True)], "reactions": [reaction("Q", "k", "S")]},
    ),
    ("20801", "L3V2", {"initial_assignments": [start("R", "1")]}),
    ("20802", "L3V2", {"initial_assignments": [start("x", "1"), start("x", "2")]}),
    ("20803", "L3V2", {"initial_assignments": [start("x", "1")], "rules": [assign("x", "1")]}),
    ("20906", "L3V2", {"rules": [assign("x", "y"), assign("y", "z"), assign("z", "x + y")]}),
    ("20906", "L3V2", {"rules": [assign("x", "Q")], "reactions": [reaction("Q", "x")]}),
    ("20912", "L3V2", {"rules": [rate("x", "y"), assign("y", "rateOf(x)")]}),
    ("21111", "L3V2", {"reactions": [reaction("Q", "k * B", species="b")]}),
    (
        "10209",
        "L3V1",
        {"function_definitions": [NEGATE], "events": [event("x", trigger="negate(y)")]},
    ),
    ("10210", "L3V1", {"function_definitions": [IS_SMALL], "rules": [assign("x", "1 + small(y)")]}),
    ("10211", "L2V4", {"events": [event("x", trigger="y == true")]}),
    ("10212", "L2V4", {"rules": [assign("x", "piecewise(1, y > 0, false)")]}),
    ("10213", "L2V4", {"rules": [assign("x", "piecewise(1, y, 2)")]}),
    ("10217", "L3V1", {"rules": [assign("x", "y > 0")]}),
    ("10222", "L2V5", {"compartments": [point()], "rules": [assign("x", "point")]}),
    ("10224", "L3V2", {"rules": [assign("x", "rateOf(y)"), algebraic("y - 1")]}),
    ("10301", "L3V2", {"events": [event("x", id="A")]}),
    ("10313", "L3V2", {"parameters": [sbml.Parameter(id="p", units="meter")]}),
    ("10713", "L2V3", {"species": [species(sbo_term="SBO:0000064")]}),
    ("20401", "L3V2", {"unit_definitions": [unit("mole", "item")]}),
    ("20405", "L2V4", {"unit_definitions": [unit("time", "second", 2)]}),
    ("20408", "L2V3", {"unit_definitions": [unit("volume", "metre", 2)]}),
    ("20410", "L2V4", {"unit_definitions": [unit("u", "avogadro")]}),
    ("20501", "L2V4", {"compartments": [point(size=1)]}),
    ("20505", "L2V4", {"compartments": [sbml.Compartment(id="c", outside="c")]}),
    ("20509", "L2V4", {"compartments": [sbml.Compartment(id="c", units="second")]}),
    ("20705", "L3V2", {"species": [species(conversion_factor="x")]}),
    ("20903", "L3V2", {"rules": [assign("fixed", "1")]}),
    ("21101", "L3V1", {"reactions": [reaction("Q", "k", species=None)]}),
    ("21121", "L3V2", {"reactions": [reaction("Q", "k * E")]}),
    ("21173", "L3V2", {"reactions": [reaction("Q", "A", local="A")]}),
    ("21202", "L3V1", {"events": [event("x", trigger="y")]}),
    ("21206", "L2V4", {"events": [event("x", use_values_from_trigger_time=False)]}),
    ("99106", "L2V1", {"rules": [assign("x", "y"), assign("y", "1")]}),
]
VALID = [
    ("L3V2", {"rules": [assign("x", "1 + (y > 0)")]}),
    ("L3V2", {"rules": [algebraic("x + y"), algebraic("x - 1")]}),
    ("L3V2", {"rules": [assign("x", "rateOf(y)"), rate("y", "z")]}),
    ("L3V2", {"reactions": [reaction("Q", "E", local="E")]}),
    ("L3V2", {"reactions": [reaction("Q", "k", species=None)]}),
    ("L3V1", {"function_definitions": [NEGATE], "events": [event("x", trigger="negate(y > 1)")]}),
    ("L2V4", {"unit_definitions": [unit("volume", "metre", 3)]}),
    *((version, {}) for version in ("L2V1", "L2V2", "L2V3", "L2V4", "L2V5", "L3V1", "L3V2")),
]


@pytest.mark.parametrize(("rule", "version", "parts"), MISTAKES)
def test_one_mistake_gives_one_error(rule, version, parts):
    assert errors(build(version, **parts)) == [rule]


@pytest.mark.parametrize(("version", "parts"), VALID)
def test_valid_in_memory_and_as_a_file(version, parts):
    document = build(version, **parts)
    assert errors(document) == errors(sf.parse(sf.to_xml(document))) == []


def test_severity_follows_the_version():
    wrong = {"species": [species(sbo_term="SBO:0000064")]}
    found = [sf.validate(build(version, **wrong), select="10713") for version in ("L2V3", "L2V4")]
    assert [d.severity for (d,) in found] == ["error", "warning"]


def test_modelling_practice():
    document = build(species=[species()], reactions=[reaction("Q", "x", local="x")])
    assert sorted(d.rule for d in sf.validate(document, select="8")) == ["80601", "80701", "81121"]
    document.model.initial_assignments.append(start("S", "1"))
    assert sf.validate(document, select="806") == []


def test_a_cycle_is_spelt_out():
    (found,) = sf.validate(build(rules=[assign("x", "y"), assign("y", "x")])).errors
    assert "x -> y -> x" in found.message


def test_deep_formulas_and_long_chains_need_no_recursion():
    names = [f"p{i}" for i in range(3000)]
    document = build(
        "L3V1",
        parameters=[sbml.Parameter(id=name, constant=False) for name in names],
        rules=[assign(a, b) for a, b in zip(names, [*names[1:], "x"], strict=True)],
    )
    document.model.rules.append(assign("x", " - ".join(names)))
    assert errors(document) == ["20906"]


def test_sbo_hierarchy():
    assert is_a(27, 2) and is_a(27, 545) and is_a(27, 27)
    assert not is_a(2, 27) and not is_a(27, 64)


def rule_with(math):
    return (
        '<listOfParameters><parameter id="p" constant="false"/></listOfParameters>'
        f'<listOfRules><assignmentRule variable="p">{math}</assignmentRule></listOfRules>'
    )


XHTML = 'xmlns="http://www.w3.org/1999/xhtml"'


@pytest.mark.parametrize(
    ("rules", "body"),
    [
        (["10201"], rule_with("<math ><cn>1</cn></math>")),
        (["10201"], rule_with("<math><cn>one</cn></math>")),
        (["10202"], rule_with("<math><apply><gcd/><cn>1</cn></apply></math>")),
        (["10203"], rule_with('<math><cn encoding="text">1</cn></math>')),
        (["10205"], rule_with('<math><csymbol definitionURL="urn:x">t</csymbol></math>')),
        (["10207"], rule_with('<math><cn type="complex">1</cn></math>')),
        (["10218"], rule_with("<math><apply><divide/><cn>1</cn></apply></math>")),
        (["10401", "10403"], "<annotation><mine/></annotation>"),
        (["10402"], '<annotation><a xmlns="urn:x"/><b xmlns="urn:x"/></annotation>'),
        (["10801"], "<notes><p>Plain.</p></notes>"),
        (["10804"], "<notes>Plain.</notes>"),
        (["10804"], f"<notes><html {XHTML}><body/></html></notes>"),
        ([], f"<notes><p {XHTML}>One.</p><p {XHTML}>Two.</p></notes>"),
    ],
)
def test_markup(rules, body):
    assert errors(parse(body, "L2V4")) == rules
