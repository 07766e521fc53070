"""Short ways to write composed models."""

from sbmlforge import comp, sbml


def document(model, *definitions, external=(), version=2):
    doc = sbml.Document(level=3, version=version, model=model)
    doc.enable("comp")
    doc.comp.model_definitions.extend(definitions)
    doc.comp.external_model_definitions.extend(external)
    return doc


def _with(model, submodels, ports):
    model.comp.submodels.extend(submodels)
    model.comp.ports.extend(ports)
    return model


def main(*submodels, ports=(), **fields):
    return _with(sbml.Model(id="main", **fields), submodels, ports)


def definition(id, *submodels, ports=(), **fields):
    return _with(comp.ModelDefinition(id=id, **fields), submodels, ports)


def submodel(id, model, *deletions, **fields):
    return comp.Submodel(id=id, model_ref=model, deletions=list(deletions), **fields)


def _pointer(path):
    """`x` by id, `#x` by metaid, `@x` by port, `%x` by unit; `A/x` inside the submodel A."""
    step, _, rest = path.partition("/")
    field = {"#": "meta_id_ref", "@": "port_ref", "%": "unit_ref"}.get(step[0], "id_ref")
    inner = comp.SBaseRef(**_pointer(rest)) if rest else None
    return {field: step.lstrip("#@%"), "sbase_ref": inner}


def deletion(path, id=None):
    return comp.Deletion(id=id, **_pointer(path))


def port(id, path):
    return comp.Port(id=id, **_pointer(path))


def replacing(obj, *paths, factor=None):
    for path in paths:
        name, _, rest = path.partition("/")
        pointer = comp.ReplacedElement(
            submodel_ref=name, conversion_factor=factor, **_pointer(rest)
        )
        obj.comp.replaced_elements.append(pointer)
    return obj


def replaced_by(obj, path):
    name, _, rest = path.partition("/")
    obj.comp.replaced_by = comp.ReplacedBy(submodel_ref=name, **_pointer(rest))
    return obj


def parameter(id, value=1.0, constant=True, **fields):
    return sbml.Parameter(id=id, value=value, constant=constant, **fields)


def variable(id, value=1.0, **fields):
    return parameter(id, value, constant=False, **fields)


def cell(id="cell", **fields):
    return sbml.Compartment(id=id, size=1, spatial_dimensions=3, **fields)


def species(id, amount=1.0, **fields):
    return sbml.Species(id=id, compartment="cell", initial_amount=amount, **fields)


def reaction(id, reactants, products, rate, local=(), **fields):
    def side(names):
        return [sbml.SpeciesReference(species=name, stoichiometry=1) for name in names.split()]

    return sbml.Reaction(
        id=id,
        reversible=False,
        reactants=side(reactants),
        products=side(products),
        kinetic_law=sbml.KineticLaw(math=rate, local_parameters=list(local)),
        **fields,
    )


def assignment(variable, math, **fields):
    return sbml.AssignmentRule(variable=variable, math=math, **fields)


def decay(id="decay", **fields):
    """S turns into D."""
    return definition(
        id,
        compartments=[cell()],
        species=[species("S", 5), species("D", 10)],
        parameters=[parameter("k", 0.5)],
        reactions=[reaction("J", "S", "D", "k * S")],
        **fields,
    )


def formulas(model):
    """The rules and kinetic laws of a model as text, by variable or reaction."""
    found = {rule.variable: str(rule.math) for rule in model.rules}
    return found | {r.id: str(r.kinetic_law.math) for r in model.reactions if r.kinetic_law}
