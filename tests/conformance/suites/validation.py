"""libSBML's validator cases: whether one rule is reported, and whether the document is valid."""

import csv
from functools import cache

import sbmlforge as sf
from tests.corpora import CORPORA

TITLE = "Validator cases"
FOLDER = CORPORA / "validation"
KNOWN_FAILURES = {}


@cache
def _rows():
    with open(FOLDER / "expected.tsv", encoding="utf-8") as table:
        return {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}


def cases():
    return list(_rows())


def check(case):
    row = _rows()[case]
    found = sf.validate(FOLDER / case)
    severities = {d.severity for d in found if d.rule == row["rule"]}
    reported = next((s for s in ("error", "warning", "info") if s in severities), "absent")
    verdict = "invalid" if found.errors else "valid"
    errors = " ".join(sorted({d.rule for d in found.errors}))
    assert (reported, verdict) == (row["expect"], row["document"]), (
        f"expected {row['rule']} {row['expect']} and {row['document']}, "
        f"got {reported} and {verdict} ({errors})"
    )
