"""Small documents for the tests of reading and writing."""

import sbmlforge as sf
from sbmlforge import sbml
from tests.xml_content import difference

CORE = "http://www.sbml.org/sbml/level3/version2/core"
MATHML = "http://www.w3.org/1998/Math/MathML"
COMP = "http://www.sbml.org/sbml/level3/version1/comp/version1"
VERSIONS = [(2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (3, 1), (3, 2)]


def text(content="", root="", model=""):
    start = f'<sbml xmlns="{CORE}" level="3" version="2" {root}>'
    return f'{start}\n<model id="m" {model}>\n{content}\n</model>\n</sbml>'


def with_math(content, attributes=""):
    math = f'<math xmlns="{MATHML}" {attributes}>{content}</math>'
    return text(f'<listOfRules><assignmentRule variable="x">{math}</assignmentRule></listOfRules>')


def kept(xml):
    """The document, after a check that writing it back loses nothing."""
    document = sf.parse(xml)
    assert difference(xml, sf.to_xml(document)) is None
    return document


def enzyme(level=3, version=2):
    """A model built with the constructors' defaults wherever there are any."""
    local = (
        {"local_parameters": [sbml.LocalParameter(id="Km", value=0.5)]}
        if level == 3
        else {"parameters": [sbml.Parameter(id="Km", value=0.5)]}
    )
    model = sbml.Model(
        id="enzyme",
        name='Michaelis & Menten <"1913">',
        notes="One substrate & one product.",
        function_definitions=[sbml.FunctionDefinition(id="twice", math="lambda(x, 2 * x)")],
        unit_definitions=[
            sbml.UnitDefinition(id="per_s", units=[sbml.Unit(kind="second", exponent=-1)])
        ],
        compartments=[sbml.Compartment(id="cell", size=1e-15)],
        species=[
            sbml.Species(id="S", compartment="cell", initial_concentration=10),
            sbml.Species(id="P", compartment="cell", initial_concentration=0),
        ],
        parameters=[
            sbml.Parameter(id="Vm", value=2, constant=False),
            sbml.Parameter(id="total", constant=False),
        ],
        rules=[sbml.AssignmentRule(variable="total", math="piecewise(S + P, time > 1e-7, ln(2))")],
        reactions=[
            sbml.Reaction(
                id="R1",
                reactants=[sbml.SpeciesReference(species="S")],
                products=[sbml.SpeciesReference(species="P", stoichiometry=2)],
                kinetic_law=sbml.KineticLaw(math="Vm * S / (Km + S)", **local),
            )
        ],
        events=[
            sbml.Event(
                id="boost",
                trigger=sbml.Trigger(math="S < root(3, 8)"),
                event_assignments=[sbml.EventAssignment(variable="Vm", math="twice(Vm)")],
            )
        ],
    )
    return sbml.Document(level=level, version=version, model=model)
