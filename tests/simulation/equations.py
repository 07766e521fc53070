"""Short ways to write a system, for the tests of the solvers."""

import numpy as np

from sbmlforge.math import Number, parse_formula
from sbmlforge.simulation.compiled import CompiledSystem
from sbmlforge.simulation.options import Options
from sbmlforge.simulation.run import Run
from sbmlforge.simulation.system import Equation, Event, Reaction, System, Variable


def system(values=None, *, rates=None, rules=None, initial=None, zero=(), reactions=(), **rest):
    """Each dict maps ids to formulas. `zero` lists residuals, and `unknown` their candidates."""
    values, unknown = values or {}, rest.pop("unknown", ())
    laws = {reaction.id: law for reaction, law in reactions}
    formulas = {"rate": rates or {}, "assignment": (rules or {}) | laws, "initial": initial or {}}
    names = dict.fromkeys([*values, *unknown, *(n for table in formulas.values() for n in table)])
    variables = [
        Variable(
            name,
            values.get(name, np.nan),
            algebraic=name in unknown,
            **{key: parse_formula(table[name]) for key, table in formulas.items() if name in table},
        )
        for name in names
    ]
    equations = [Equation(parse_formula(residual)) for residual in zero]
    return System(variables, [reaction for reaction, _ in reactions], equations, **rest)


def reaction(name, law, fast=False, **coefficients):
    stoichiometry = [(species, Number(count)) for species, count in coefficients.items()]
    return Reaction(name, stoichiometry, fast=fast), law


def event(trigger, assignments, name="e", **options):
    for key in options.keys() & {"delay", "priority"}:
        options[key] = parse_formula(options[key])
    changes = [(target, parse_formula(value)) for target, value in assignments.items()]
    return Event(name, parse_formula(trigger), changes, **options)


def start(equations, **options):
    return Run(CompiledSystem(equations), Options(**{"rtol": 1e-9, **options}))


def course(equations, times, output, **options):
    """One formula at each of the times."""
    return start(equations, **options).integrate(times, [parse_formula(output)])[:, 0]
