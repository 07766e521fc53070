"""The list of rules is current, and accounts for every rule of the specifications."""

import re

import pytest

from sbmlforge.validation import catalogue
from sbmlforge.validation.registry import rulebook
from tests.corpora import ROOT, SPECS

CORE = r"^\s*(\d{5})\."
SPECIFICATIONS = {
    "sbml-l2v5": ("", CORE),
    "sbml-l3v1": ("", CORE),
    "sbml-l3v2": ("", CORE),
    "sed-ml-l1v4": ("sedml-", r"^- (\d{5})\*"),
    "sed-ml-l1v5": ("sedml-", r"^\s*(\d{5})\s+[✓⋆▲]"),
    **{
        name: ("", rf"^[-\s]*({name.partition('-')[0]}-\d{{5}})\b")
        for name in ("comp-v1", "groups-v1", "multi-v1", "fbc-v1", "fbc-v2", "fbc-v3")
    },
}


def test_the_page_is_current():
    page = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    assert page == catalogue.page(), "run: python -m sbmlforge.validation.catalogue > docs/rules.md"


@pytest.mark.parametrize("module", ["sbml", "comp", "groups", "multi", "fbc", "sedml"])
def test_no_rule_is_both_checked_and_excused(module):
    assert not catalogue.entries(module).keys() & rulebook(module).unchecked.keys()


@pytest.mark.conformance
@pytest.mark.skipif(not SPECS.exists(), reason="the specifications are not at hand")
@pytest.mark.parametrize("name", SPECIFICATIONS)
def test_every_numbered_rule_is_checked_or_has_a_reason(name):
    prefix, pattern = SPECIFICATIONS[name]
    specification = (SPECS / f"{name}.txt").read_text(encoding="utf-8")
    numbers = {prefix + number for number in re.findall(pattern, specification, re.MULTILINE)}
    assert len(numbers) > 25
    assert sorted(numbers - catalogue.numbers()) == []
