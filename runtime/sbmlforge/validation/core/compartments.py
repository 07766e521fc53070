"""Level 2 compartments: those without dimensions, and how they nest."""

from __future__ import annotations

from sbmlforge_bindings.sbml import Compartment, Model

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import rule
from .usage import LENIENT, is_point


@rule("10103", "A compartment has 0 to 3 dimensions.", on=Compartment, versions="L2")
def dimensions_are_spatial(compartment: Compartment, context: Context) -> Faults:
    dimensions = compartment.spatial_dimensions
    if dimensions is not None and not 0 <= dimensions <= 3:
        yield Fault("In Level 2, spatialDimensions is 0, 1, 2 or 3.", value=dimensions)


@rule("20501", "A compartment without dimensions has no size.", on=Compartment, versions="L2")
def point_has_no_size(compartment: Compartment, context: Context) -> Faults:
    if is_point(compartment) and compartment.size is not None:
        yield Fault("It has no dimensions, so it cannot have a size.", value=compartment.size)


@rule("20502", "A compartment without dimensions has no units.", on=Compartment, versions="L2")
def point_has_no_units(compartment: Compartment, context: Context) -> Faults:
    if is_point(compartment) and compartment.units is not None:
        yield Fault("It has no dimensions, so it cannot have units.", value=compartment.units)


@rule("20503", "A compartment without dimensions is constant.", on=Compartment, versions="L2")
def point_is_constant(compartment: Compartment, context: Context) -> Faults:
    if is_point(compartment) and compartment.constant is False:
        yield Fault("It has no dimensions, so it must be constant.", value="false")


@rule("20505", "No compartment encloses itself.", on=Model, versions="L2", severity=LENIENT)
def nesting_ends(model: Model, context: Context) -> Faults:
    outside = {c.id: [c.outside] for c in context.all(Compartment) if c.outside}
    for cycle in cycles(outside):
        message = f"Following `outside` leads back to it: {chain(cycle)}."
        yield Fault(message, context.find(cycle[0], Compartment), cycle[1])


@rule(
    "20506",
    "Compartments without dimensions nest only with each other.",
    on=Compartment,
    versions="L2",
    severity=LENIENT,
)
def points_nest_with_points(compartment: Compartment, context: Context) -> Faults:
    # The specification forbids a point outside. libSBML, and so most tools, forbid one inside.
    outside = context.find(compartment.outside, Compartment)
    if outside is not None and is_point(outside) != is_point(compartment):
        message = f"It lies inside {outside.id!r}, but only one of the two has dimensions."
        yield Fault(message, value=outside.id)
