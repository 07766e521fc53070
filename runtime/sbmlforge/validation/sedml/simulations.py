"""Simulations and algorithms."""

from __future__ import annotations

from collections import Counter
from typing import Any

from sbmlforge_bindings import sedml

from ...sedml.kisao import number
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule


def _spans(text: str) -> frozenset[int]:
    ends = (word.partition("-") for word in text.split())
    return frozenset(n for a, _, b in ends for n in range(int(a), int(b or a) + 1))


# The descendants of "algorithm" and of "algorithm parameter" in KiSAO 2.34.
_ALGORITHMS = _spans(
    """
    0 3 15 17 19-22 27-33 38-40 45-46 48 51 56-58 64 68 71 74-76 81-82 84 86-91 93-95 231-234 241
    261 263-264 273-274 276 278-283 285-290 296-297 299 301-310 314-321 323-324 329-331 333-343 345
    348-358 362-365 367 369 377-384 386 388-389 392-398 407-413 416-419 423 432-437 447-450 468
    470-473 491 496-497 499-516 520 524 526-528 535-537 544 546-551 554 560-564 566 568-569 573
    575-576 579-582 585-593 595-596 598-600 606-613 615-622 624-627 630-632 657-664 668-669 672
    685-687 694 697 699
    """
)
_PARAMETERS = _spans(
    """
    201 203-205 209 211 216 219-220 223 228 230 242-244 248-249 252-258 260 325-328 332 415 420-422
    424-425 427-430 467 469 475-488 498 517-519 521-523 525 529 531-534 538-543 545 552-553 555-559
    565 567 570-572 574 577-578 583-584 594 597 601-605 614 656 665-667 670-671 673-684 695
    """
)
_UNASSIGNED = _spans("700-799 860-1999")  # where later versions add their terms
_PROPERTIES = _spans("800-819 835")  # what an analysis computes


def _term(text: str, known: frozenset[int], kind: str) -> Faults:
    term = number(text)
    if term is not None and term not in known and text == f"KISAO:{term:07d}":
        severity: Any = "warning" if term in _UNASSIGNED else None
        yield Fault(f"{text} is no {kind} of KiSAO 2.34.", value=text, severity=severity)


@rule("sedml-21150", "An algorithm is one of KiSAO's.", on=sedml.Algorithm)
def algorithm_is_known(algorithm: sedml.Algorithm, context: Context) -> Faults:
    analysis = isinstance(context.parent(algorithm), sedml.Analysis)
    known = _ALGORITHMS | _PROPERTIES if analysis else _ALGORITHMS
    yield from _term(algorithm.kisao_id, known, "algorithm")


@rule("sedml-22450", "An algorithm parameter is one of KiSAO's.", on=sedml.AlgorithmParameter)
def parameter_is_known(parameter: sedml.AlgorithmParameter, context: Context) -> Faults:
    yield from _term(parameter.kisao_id, _PARAMETERS, "algorithm parameter")


@rule("sedml-22451", "An algorithm sets each parameter once.", on=sedml.Algorithm)
def parameters_differ(algorithm: sedml.Algorithm, context: Context) -> Faults:
    for term, count in Counter(p.kisao_id for p in algorithm.algorithm_parameters).items():
        if term and count > 1:
            yield Fault(f"It sets {term} {count} times.", value=term)


@rule("sedml-21051", "Output starts no earlier than the simulation.", on=sedml.UniformTimeCourse)
def output_follows_start(course: sedml.UniformTimeCourse, context: Context) -> Faults:
    initial, start = course.initial_time, course.output_start_time
    if initial is not None and start is not None and start < initial:
        yield Fault(
            f"Its output starts at {start:g}, before the initial time {initial:g}.", value=start
        )


@rule("sedml-21052", "Output ends no earlier than it starts.", on=sedml.UniformTimeCourse)
def end_follows_start(course: sedml.UniformTimeCourse, context: Context) -> Faults:
    start, end = course.output_start_time, course.output_end_time
    if start is not None and end is not None and end < start:
        yield Fault(f"Its output ends at {end:g}, before it starts at {start:g}.", value=end)


def _says_points(obj: Any) -> bool:
    return bool(obj.extras and obj.extras.spelling.get("number_of_steps") == "numberOfPoints")


_ADVICE: dict[str, Any] = {"versions": "L1V4-", "severity": "warning"}
_HINT: dict[str, Any] = {"versions": "L1V4-", "severity": "info"}


@rule("sedml-21050", "A time course has a numberOfSteps.", on=sedml.UniformTimeCourse, **_ADVICE)
@rule("sedml-22950", "A uniform range has a numberOfSteps.", on=sedml.UniformRange, **_ADVICE)
def steps_replace_points(obj: Any, context: Context) -> Faults:
    if _says_points(obj):
        yield "numberOfPoints counts steps, and is now called numberOfSteps."


@rule("sedml-21053", "A numberOfPoints is a multiple of 5.", on=sedml.UniformTimeCourse, **_HINT)
@rule("sedml-22951", "A numberOfPoints is a multiple of 5.", on=sedml.UniformRange, **_HINT)
def points_are_round(obj: Any, context: Context) -> Faults:
    if _says_points(obj) and (steps := obj.number_of_steps) and steps % 5:
        yield Fault(f"numberOfPoints={steps} gives {steps + 1} points. Is that meant?", value=steps)


@rule("sedml-21054", "A time course counts its steps once.", on=sedml.UniformTimeCourse)
@rule("sedml-22952", "A uniform range counts its steps once.", on=sedml.UniformRange)
def steps_are_counted_once(obj: Any, context: Context) -> Faults:
    spare = obj.extras.attributes.keys() & {"numberOfPoints", "numberOfSteps"} if obj.extras else ()
    if len(spare) + (obj.number_of_steps is not None) > 1:
        yield "It has both numberOfPoints and numberOfSteps."
