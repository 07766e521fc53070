"""Runs every suite. Cases go in batches, as pytest is slow over tens of thousands of tests."""

import pytest

from tests.conformance.registry import NAMES, suite
from tests.corpora import needs

BATCHES = 40


def batches():
    for name in NAMES:
        module = suite(name)
        marks = needs(module.FOLDER)
        if not module.FOLDER.exists():
            yield pytest.param(name, None, marks=marks, id=name)
            continue
        cases = [case for case in module.cases() if case not in module.KNOWN_FAILURES]
        size = max(1, -(-len(cases) // BATCHES))
        for start in range(0, len(cases) or 1, size):
            batch = cases[start : start + size]
            yield pytest.param(name, batch, marks=marks, id=f"{name}:{''.join(batch[:1])}")
        for case, cause in module.KNOWN_FAILURES.items():
            known = pytest.mark.xfail(reason=cause, strict=True)
            yield pytest.param(name, [case], marks=[*marks, known], id=f"{name}:{case}")


@pytest.mark.filterwarnings("ignore::sbmlforge.errors.SbmlforgeWarning")
@pytest.mark.parametrize(("name", "cases"), list(batches()))
def test_suite(name, cases):
    assert cases, "the suite found no cases"
    failures = []
    for case in cases:
        try:
            suite(name).check(case)
        except Exception as error:
            error.add_note(f"case: {case}")
            failures.append(error)
    if failures:
        raise ExceptionGroup(f"{len(failures)} of {len(cases)} cases fail", failures)
