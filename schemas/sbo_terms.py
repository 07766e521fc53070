"""Derives the table of the Systems Biology Ontology that validation uses.

Run: python schemas/sbo_terms.py sbo.obo > runtime/sbmlforge/validation/core/sbo_terms.py
"""

import re
import sys
import textwrap
from collections import defaultdict
from pathlib import Path

BRANCHES = (1, 2, 4, 10, 11, 19, 64, 231, 236, 240, 545)
TEMPLATE = '''\
"""The hierarchy of the Systems Biology Ontology, as of {date}.

The ontology is the work of the SBO community (Artistic License 2.0). schemas/sbo_terms.py derives
this file from it.
"""

NAMES = {{
{names}
}}
"""The branches that SBML's rules name."""

CHILDREN = """
{children}
"""
"""Each term that has children: its number, a colon, and theirs."""
'''


def table(obo: str) -> str:
    names: dict[int, str] = {}
    children: defaultdict[int, list[str]] = defaultdict(list)
    for stanza in obo.split("[Term]")[1:]:
        term = int(re.findall(r"^id: SBO:(\d+)", stanza, re.M)[0])
        names[term] = re.findall(r"^name: (.*)", stanza, re.M)[0].strip()
        for parent in re.findall(r"^is_a: SBO:(\d+)", stanza, re.M):
            children[int(parent)].append(str(term))
    day, month, year = re.findall(r"^data-version: (\d+):(\d+):(\d+)", obo, re.M)[0]
    families = " ".join(f"{term}: {' '.join(children[term])}" for term in sorted(children))
    return TEMPLATE.format(
        date=f"{year}-{month}-{day}",
        names="\n".join(f'    {term}: "{names[term]}",' for term in BRANCHES),
        children=textwrap.fill(families, 100),
    )


if __name__ == "__main__":
    sys.stdout.write(table(Path(sys.argv[1]).read_text(encoding="utf-8")))
