"""What the terms of the Kinetic Simulation Algorithm Ontology ask for, and what we do for them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from sbmlforge_bindings.sedml import Algorithm, AlgorithmParameter

from ..errors import ArgumentError, ModelError, UnsupportedError
from ..simulation.options import Options
from .notices import warn

TIME, RATE, AMOUNT, PARTICLES, CONCENTRATION = 832, 834, 836, 837, 838
SEED = 488

Kind = Literal["ode", "ssa", "steady", "fba", "pfba", "fva", "state"]
"""`state` leaves the model as it is, for an analysis of its present state."""
Purpose = Literal["time course", "steady state", "analysis"]


def _terms(numbers: str) -> frozenset[int]:
    return frozenset(map(int, numbers.split()))


# The descendants of the ontology's classes, as of KiSAO 2.34.
_CVODE = _terms("19 283 288 432 433 496 544 694 699")
_ADAMS = _terms("280 289")
_OTHER_ODE = _terms(
    "20 30 31 32 33 64 71 86 87 88 89 90 91 93 94 232 233 234 261 276 279 281 290 296 297 299 301 "
    "302 303 304 305 318 321 355 356 364 367 377 378 379 380 381 382 383 384 434 435 436 535 536 "
    "537 560 587 607 609 612 617 664 668 672"
)
_DIRECT = _terms("29 241")
# Well-mixed methods that sample, exactly or nearly, what the direct method samples.
_OTHER_SSA = _terms(
    "15 27 28 38 39 40 45 46 48 51 74 81 82 84 231 319 324 329 330 331 333 350 351 468 524 561 562 "
    "563 575 586 598 599 600 606 610 621"
)
_NEWTON = _terms("407 408 409 413 630 631")
_OTHER_NEWTON = _terms("282 410 411 412 568 569 632")
_FLUX: Mapping[int, Kind] = {437: "fba", 622: "fba", 528: "pfba", 620: "pfba", 526: "fva"}
# Older files name a characteristic in place of a method; 35 and 36 are retired terms.
_ANY_DETERMINISTIC = _terms("0 35 99 103 106 374 696")
_ANY_STOCHASTIC = _terms("36 104")
PROPERTIES = frozenset([*range(800, 820), 835])

_OPTIONS: Mapping[int, tuple[str, type]] = {
    209: ("rtol", float),
    211: ("atol", float),
    415: ("max_steps", int),
    467: ("max_step", float),
    485: ("min_step", float),
    559: ("initial_step", float),
    484: ("max_order", int),
}
_ORDER = {"adams": 219, "bdf": 220}
_METHOD, _STIFF, _FRACTION, _NULL = 475, 671, 531, 629
_FORMULAS = {"bdf": "bdf", "288": "bdf", "adams": "adams", "adams-moulton": "adams"}
_FORMULAS |= dict.fromkeys(map(str, _ADAMS), "adams")
# Settings that describe what the solver does in any case. A band of 0 and a preconditioner
# mean nothing to a direct solver.
_AS_IT_IS = {476: "newton|408", 477: "dense|625", 478: ".*", 479: "0", 480: "0", 481: "true"}
_AS_IT_IS |= {498: "1", 656: "false"}


@dataclass(frozen=True)
class Method:
    """How a simulation is carried out."""

    term: int
    kind: Kind
    options: Options
    seed: int | None = None
    """The seed of this simulation alone."""
    fraction: float = 1.0
    """The part of the optimum that flux variability keeps."""

    @property
    def balances(self) -> bool:
        """Whether it is a kind of flux balance."""
        return self.kind in _FLUX.values()


def number(term: str | None) -> int | None:
    """The number of a KiSAO term in any usual spelling, or None for anything else."""
    if term is not None and term.strip() == "urn:sedml:symbol:time":
        return TIME
    found = re.search(r"(?i)KISAO(?:[:_]|%3A)0*(\d{1,7})\s*$", term or "")
    return int(found[1]) if found else None


def name(term: int) -> str:
    return f"KISAO:{term:07d}"


def settings(parameters: Iterable[AlgorithmParameter]) -> dict[int, str]:
    """The values of algorithm parameters, by the number of their term."""
    values = {}
    for parameter in parameters:
        term = number(parameter.kisao_id)
        if term is None:
            warn(f"The algorithm parameter {parameter.kisao_id!r} is no KiSAO term: it is ignored.")
        elif number(parameter.value) != _NULL:
            values[term] = parameter.value.strip()
    return values


def seed(values: Mapping[int, str]) -> int | None:
    """The seed among the settings, as a non-negative number."""
    return int(_numeric(SEED, values[SEED], int)) % 2**64 if SEED in values else None


def choose(
    algorithm: Algorithm | None, purpose: Purpose | None, shared: Mapping[int, str]
) -> Method:
    """The method for an algorithm. `shared` holds the document's own algorithm parameters."""
    term = number(algorithm.kisao_id) if algorithm is not None else 0
    if term is None:
        raise ModelError(f"{algorithm and algorithm.kisao_id!r} is not a KiSAO term")
    kind = _kind(term, purpose)
    own = settings(algorithm.algorithm_parameters) if algorithm is not None else {}
    values = {**shared, **own}
    options, used = _options(values, "adams" if term in _ADAMS else "bdf")
    used = {SEED, _FRACTION} | (used if kind in ("ode", "steady") else set())
    for key, value in own.items():
        known = _AS_IT_IS.get(key)
        if key not in used and not (known and re.fullmatch(known, _word(value))):
            warn(f"The setting {name(key)} = {value} of {name(term)} has no effect on this method.")
    fraction = _numeric(_FRACTION, values.get(_FRACTION, "1"), float)
    return Method(term, kind, options, seed(own), fraction)


def _kind(term: int, purpose: Purpose | None) -> Kind:
    asked = name(term) if term else "an algorithm that the file leaves open"
    integrator = term in _CVODE | _ADAMS | _OTHER_ODE
    if purpose in ("time course", None):
        if integrator or term in _ANY_DETERMINISTIC:
            if term not in _CVODE | _ADAMS and (term or purpose):
                warn(f"CVODE ({name(19)}) stands in for {asked}.")
            return "ode"
        if term in _DIRECT | _OTHER_SSA | _ANY_STOCHASTIC:
            if term not in _DIRECT:
                warn(f"Gillespie's direct method ({name(29)}) stands in for {asked}.")
            return "ssa"
    if purpose == "analysis" and (integrator or term == 0 or term in PROPERTIES):
        if integrator:
            warn(f"An analysis has no end time, so {asked} leaves the model's state as it is.")
        return "state"
    if purpose != "time course":
        if term in _FLUX:
            return _FLUX[term]
        if integrator or term in _NEWTON | _OTHER_NEWTON | _ANY_DETERMINISTIC:
            if term not in _NEWTON:
                warn(f"Newton's method ({name(408)}) stands in for {asked}.")
            return "steady"
    raise UnsupportedError(
        f"{asked} is not available for the {purpose or 'simulation'}, nor is an equivalent method"
    )


def _options(values: Mapping[int, str], formula: str) -> tuple[Options, set[int]]:
    used = set()
    if _word(values.get(_STIFF, "")) in ("true", "false"):
        formula = "bdf" if _word(values[_STIFF]) == "true" else "adams"
        used.add(_STIFF)
    if _word(values.get(_METHOD, "")) in _FORMULAS:
        formula = _FORMULAS[_word(values[_METHOD])]
        used.add(_METHOD)
    fields: dict[str, Any] = {"method": formula}
    for term, (field, kind) in {**_OPTIONS, _ORDER[formula]: ("max_order", int)}.items():
        if term in values:
            used.add(term)
            if value := _numeric(term, values[term], kind):  # 0 asks for the default
                fields[field] = value
    try:
        return replace(Options(rtol=1e-8, atol=1e-12), **fields), used | set(_ORDER.values())
    except ArgumentError as error:
        raise ModelError(f"an algorithm parameter is out of range: {error}") from error


def _word(value: str) -> str:
    return str(number(value) or value).lower()


def _numeric(term: int, text: str, kind: type) -> Any:
    try:
        return int(text) if kind is int and text.isdigit() else kind(float(text))
    except (ValueError, OverflowError):
        raise ModelError(f"the algorithm parameter {name(term)} is no number: {text!r}") from None
