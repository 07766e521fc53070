"""libSBML's validator cases: whether one rule is reported, and whether the document is valid."""

import csv
from functools import cache

import sbmlforge as sf
from tests.corpora import CORPORA

TITLE = "Validator cases"
FOLDER = CORPORA / "validation"
_GENERAL = "core/sbml-general-consistency-constraints"
_NOT_FOUND = (
    "The row says invalid because libSBML, given a relative path, does not find the external "
    "model. Given the absolute path, it finds no error either."
)
_BOOLEAN_CALL = (
    "Both pieces of the piecewise are Boolean. libSBML takes the one that calls a function for a "
    "number, and reports 10212."
)
KNOWN_FAILURES = {
    **{
        f"comp/general-constraints/{name}.xml": _NOT_FOUND
        for name in (
            "1020301-pass-00-01",
            "1020305-pass-00-01",
            "1020702-pass-00-15",
            "1020702-pass-00-16",
        )
    },
    "comp/units-constraints/1010501-pass-00-10.xml": _NOT_FOUND,
    **{f"{_GENERAL}/21202-pass-00-{n:02}.xml": _BOOLEAN_CALL for n in (6, 9, 12, 15, 18)},
    f"{_GENERAL}/20101-pass-00-14.xml": (
        "The model is in the namespace of L3V1 and the document in that of L3V2, which libSBML "
        "lets pass."
    ),
    "core/sbml-unit-constraints/10501-pass-00-76.xml": (
        "A function called rem uses MathML's rem. libSBML takes that for recursion (20303)."
    ),
    "core/sbml-unit-constraints/10541-pass-00-38.xml": (
        "The law is per second and the model's time is in minutes: a real mismatch by a factor of "
        "60, which libSBML does not report."
    ),
}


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
