"""Small models for the simulation tests, from a few lines of text."""

from sbmlforge_bindings import sbml


def document(*reactions, species=None, parameters=None, size=1.0, version=(3, 2), **lists):
    """A model in the compartment `cell`.

    A reaction reads `"R1: 2 A + B -> C; k * A"`. `species` gives initial concentrations, and a
    leading `$` makes one a boundary species. A rule reads `"x = k"`, `"x' = k"` or `"0 = x - k"`.
    What a rule or event sets is not constant, nor is a parameter whose value is None.
    """
    rules = [_rule(text) for text in lists.pop("rules", ())]
    varying = {getattr(rule, "variable", None) for rule in rules}
    varying |= {a.variable for event in lists.get("events", ()) for a in event.event_assignments}
    model = sbml.Model(
        id="model",
        compartments=[sbml.Compartment(id="cell", size=size, constant="cell" not in varying)],
        species=[
            sbml.Species(
                id=id_.lstrip("$"),
                compartment="cell",
                initial_concentration=value,
                boundary_condition=id_.startswith("$"),
            )
            for id_, value in (species or {}).items()
        ],
        parameters=[
            sbml.Parameter(id=id_, value=value, constant=value is not None and id_ not in varying)
            for id_, value in (parameters or {}).items()
        ],
        reactions=[_reaction(text) for text in reactions],
        rules=rules,
        initial_assignments=[
            sbml.InitialAssignment(symbol=symbol, math=math)
            for symbol, math in lists.pop("initial", {}).items()
        ],
        **lists,
    )
    return sbml.Document(level=version[0], version=version[1], model=model)


def event(trigger, delay=None, **assignments):
    return sbml.Event(
        trigger=sbml.Trigger(math=trigger),
        delay=delay and sbml.Delay(math=delay),
        event_assignments=[
            sbml.EventAssignment(variable=id_, math=math) for id_, math in assignments.items()
        ],
    )


def decay(**changes):
    """A -> B at the rate 0.5, from a concentration of 10 in a volume of 2."""
    settings = {"species": {"A": 10, "B": 0}, "parameters": {"k": 0.5}, "size": 2.0, **changes}
    return document("R1: A -> B; cell * k * A", **settings)


def _rule(text):
    left, math = text.split(" = ", 1)
    if left == "0":
        return sbml.AlgebraicRule(math=math)
    kind = sbml.RateRule if left.endswith("'") else sbml.AssignmentRule
    return kind(variable=left.rstrip("'"), math=math)


def _reaction(text):
    id_, rest = text.split(":")
    equation, _, rate = rest.partition(";")
    reactants, products = (_side(side) for side in equation.split("->"))
    return sbml.Reaction(
        id=id_,
        reactants=reactants,
        products=products,
        reversible=False,
        kinetic_law=sbml.KineticLaw(math=rate) if rate else None,
    )


def _side(text):
    terms = [term.split() for term in text.split("+") if term.strip()]
    return [
        sbml.SpeciesReference(species=term[-1], stoichiometry=float(term[0]) if term[1:] else 1.0)
        for term in terms
    ]
