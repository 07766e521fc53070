"""Derives the table of SBO branches that validation uses.

python schemas/sbo_branches.py sbo.obo > runtime/sbmlforge/validation/core/sbo_branches.py
"""

import re
import sys
import textwrap
from itertools import groupby
from pathlib import Path

ROOTS = (0, 1, 2, 4, 10, 11, 19, 64, 231, 236, 240, 545)


def ranges(numbers: set[int]) -> str:
    """Such as `1-3 7`."""
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return " ".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def table(obo: str) -> str:
    names: dict[int, str] = {}
    children: dict[int, list[int]] = {}
    for stanza in obo.split("[Term]")[1:]:
        term = int(re.findall(r"^id: SBO:(\d+)", stanza, re.M)[0])
        names[term] = re.findall(r"^name: (.*)", stanza, re.M)[0].strip()
        for parent in re.findall(r"^is_a: SBO:(\d+)", stanza, re.M):
            children.setdefault(int(parent), []).append(term)
    day, month, year = re.findall(r"^data-version: (\d+):(\d+):(\d+)", obo, re.M)[0]
    lines = [
        '"""The terms in some branches of the Systems Biology Ontology.',
        "",
        f"Derived by schemas/sbo_branches.py from the ontology of {year}-{month}-{day}, which is the",
        "work of the SBO community (Artistic License 2.0). Do not edit.",
        '"""',
        "",
        "# fmt: off",
        "BRANCHES: dict[int, tuple[str, str]] = {",
    ]
    for root in ROOTS:
        members = [root]
        for term in members:
            members += children.get(term, ())
        lines.append(f'    {root}: ("{names[root]}",')
        lines += [
            f'        "{line} "'
            for line in textwrap.wrap(ranges(set(members)), 86, break_on_hyphens=False)
        ]
        lines.append("    ),")
    return "\n".join([*lines, "}"])


if __name__ == "__main__":
    print(table(Path(sys.argv[1]).read_text(encoding="utf-8")))
