"""What a variable reads from a model: its target, symbol and term, resolved."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sbmlforge_bindings.sedml import Variable
from sbmlforge_bindings.support.errors import suggestion

from ...errors import ModelError, UnknownIdError, UnsupportedError
from ...math import Apply, Math, Name, Number, Symbol
from .. import kisao, reductions
from ..kisao import AMOUNT, CONCENTRATION, PARTICLES, RATE, TIME
from ..notices import warn
from .loaded import LoadedModel, Target

_RATES = {652: CONCENTRATION, 653: PARTICLES, 654: AMOUNT, 655: None}
_FLUX_SYMBOLS = {642: "minFlux", 644: "maxFlux", 649: "shadowPrice", 651: "reducedCost"}
_PLAIN_SYMBOLS = (639, 645, 646)  # flux, objective value, propensity
_COEFFICIENTS = {802: (True, True), 803: (True, False), 805: (False, False), 807: (False, True)}
_DRAFT_SYMBOLS = {
    "urn:sedml:symbol:amount": AMOUNT,
    "urn:sedml:symbol:concentration": CONCENTRATION,
    "urn:sedml:symbol:particleNumber": PARTICLES,
}


class Flux(NamedTuple):
    """A result of flux balance."""

    id: str
    aspect: str
    """`value`, `reducedCost`, `shadowPrice`, `minFlux`, `maxFlux`, or `bound` for a parameter."""


class Coefficient(NamedTuple):
    """The derivative of one quantity with respect to another."""

    of: Math
    by: str
    control: bool
    """Whether the steady state follows the change, or all else is held."""
    scaled: bool


class Property(NamedTuple):
    """A matrix of the whole model, such as its Jacobian."""

    term: int


Probe = Math | Flux | Coefficient | Property


def reduction(variable: Variable) -> int | None:
    """The aggregation function of a variable. Drafts of L1V4 named it in `symbol` or `term`."""
    for text in (variable.dimension_term, variable.symbol, variable.term):
        if (term := kisao.number(text)) in reductions.TERMS:
            return term
    if variable.dimension_term and kisao.number(variable.dimension_term) != RATE:
        raise UnsupportedError(f"the dimensionTerm {variable.dimension_term} is no known reduction")
    return None


def resolve(model: LoadedModel, variable: Variable, methods: Sequence[kisao.Method] = ()) -> Probe:
    """The probe for a variable, given the methods by which the model is simulated."""
    counting = any(method.kind == "ssa" for method in methods)
    name = (variable.symbol or "").removeprefix("urn:sedml:symbol:")
    is_private = name != variable.symbol and variable.symbol not in _DRAFT_SYMBOLS
    if is_private and name not in ("", "time") and not variable.target and name in model.ids:
        warn(f"{variable.symbol} is no symbol of SED-ML, and is taken for the model's {name}.")
        return Name(model.meaning(name))
    symbol, term = _symbol(variable.symbol), _symbol(variable.term or variable.dimension_term)
    for value in (term, symbol):
        if value and value in kisao.PROPERTIES and value not in _COEFFICIENTS:
            if variable.target:
                raise ModelError(f"{kisao.name(value)} belongs to the whole model, not to a target")
            return Property(value)
    if symbol in (RATE, *_RATES) and term is None:
        symbol, term = None, symbol
    if term in _RATES:
        symbol, term = _RATES[term] or symbol, RATE
    if term is None:
        if flux := _flux(model, variable, symbol, methods):
            return flux
        return _value(model, variable.target, symbol, variable, counting)
    if term != RATE and term not in _COEFFICIENTS:
        raise UnsupportedError(f"the term {kisao.name(term)} is not available")
    first = _value(model, variable.target, symbol, variable, counting)
    if term == RATE and not (variable.target2 or variable.symbol2):
        return Apply("rateOf", [first])
    second = _value(model, variable.target2, _symbol(variable.symbol2), variable, counting)
    if term == RATE and isinstance(second, Symbol):
        return Apply("rateOf", [first])
    if not isinstance(second, Name):
        raise UnsupportedError(f"{kisao.name(term)} cannot be taken with respect to {second}")
    return Coefficient(first, second.id, *_COEFFICIENTS.get(term, (False, False)))


def settable(
    model: LoadedModel,
    target: str | None,
    symbol: str | None,
    owner: object,
    methods: Sequence[kisao.Method] = (),
) -> tuple[Target, float]:
    """What a computed change sets, and the factor that turns its result into that quantity."""
    aspect = _symbol(symbol)
    if not target or aspect not in (None, AMOUNT, CONCENTRATION, PARTICLES):
        raise ModelError(f"{symbol or 'a change without a target'} cannot be set")
    counting = any(method.kind == "ssa" for method in methods)
    found = model.resolve(
        target, AMOUNT if aspect == PARTICLES else aspect, owner, counting=counting
    )
    return found, 1 / model.particles_per_amount(found) if aspect == PARTICLES else 1.0


def _symbol(text: str | None) -> int | None:
    if not text:
        return None
    term = _DRAFT_SYMBOLS.get(text) or kisao.number(text)
    if term is None:
        raise UnsupportedError(f"{text} is neither a symbol of SED-ML nor a KiSAO term")
    return None if term in reductions.TERMS else term


def _flux(
    model: LoadedModel, variable: Variable, symbol: int | None, methods: Sequence[kisao.Method]
) -> Flux | None:
    """The probe, if flux balance gives the variable."""
    balances = [method.balances for method in methods]
    if not (
        any(balances) and variable.target and symbol in (None, *_PLAIN_SYMBOLS, *_FLUX_SYMBOLS)
    ):
        return None
    target = model.resolve(variable.target, None, variable)
    id_, aspect = target.id.strip("[]"), _FLUX_SYMBOLS.get(symbol or 0, target.attribute)
    if aspect is not None and aspect in _FLUX_SYMBOLS.values():
        return Flux(id_, aspect)
    if target.kind in ("reaction", "objective"):
        return Flux(id_, "value")
    if not all(balances):
        return None
    if target.kind == "species":
        warn("Flux balance has no concentrations, so a species gives its shadow price.")
        return Flux(id_, "shadowPrice")
    return Flux(id_, "bound")


def _value(
    model: LoadedModel, target: str | None, symbol: int | None, owner: Variable, counting: bool
) -> Math:
    if not target:
        if symbol == TIME:
            return Symbol("time")
        if symbol is None:
            raise ModelError("the variable has neither a target nor a symbol")
    if not target or symbol not in (None, AMOUNT, CONCENTRATION, PARTICLES, *_PLAIN_SYMBOLS):
        where = "with" if target else "without"
        raise UnsupportedError(
            f"the symbol {kisao.name(symbol or 0)} has no meaning {where} a target"
        )
    aspect = {AMOUNT: AMOUNT, PARTICLES: AMOUNT, CONCENTRATION: CONCENTRATION}.get(symbol or 0)
    found = model.resolve(target, aspect, owner, counting=counting)
    if found.kind == "objective" or found.attribute in _FLUX_SYMBOLS.values():
        raise ModelError(f"only flux balance gives {found.attribute or 'a value'} for {found.id}")
    if found.attribute and found.attribute.startswith("initial"):
        warn(f"A variable that targets {found.attribute} gives the current value, not the first.")
    if found.id not in model.ids:
        hint = suggestion(found.id, model.ids)
        raise UnknownIdError(f"the model's equations have no quantity {found.id!r}.{hint}")
    if symbol == PARTICLES:
        return Apply("times", [Name(found.id), Number(model.particles_per_amount(found))])
    return Name(found.id)
