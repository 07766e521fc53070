"""Runs BioNetGen, and puts its networks and ours into one form.

Set BNGPATH to the folder of BNG2.pl. PyPI's `bionetgen` has it in bionetgen/bng-linux, and is found
by itself where it is installed.
"""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from sbmlforge.math import evaluate
from sbmlforge.multi.canonical import canonical
from sbmlforge.multi.graph import NONE, Graph, Part, Place

from .bngl import parse


def _find():
    folders = [Path(os.environ["BNGPATH"])] if os.environ.get("BNGPATH") else []
    if package := importlib.util.find_spec("bionetgen"):
        system = {"darwin": "mac", "win32": "win"}.get(sys.platform, "linux")
        folders.append(Path(package.origin).parent / f"bng-{system}")
    scripts = [folder / "BNG2.pl" for folder in folders if shutil.which("perl")]
    return next((script for script in scripts if script.exists()), None)


SCRIPT = _find()
ABSENT = "no BioNetGen: set BNGPATH to the folder of BNG2.pl"


def run(spec, folder, actions=""):
    """Write `model.net` into a folder. `actions` may bound the network or add a simulation."""
    rules = [", ".join(rule.rsplit(" ", 1)) if "<->" in rule else rule for rule in spec.rules]
    blocks = {
        "molecule types": spec.molecules.split(),
        "seed species": [f"{text} {amount}" for text, amount in spec.seeds.items()],
        "reaction rules": [f"R{i}: {rule}" for i, rule in enumerate(rules)],
    }
    lines = [line for k, v in blocks.items() for line in (f"begin {k}", *v, f"end {k}")]
    if "generate_network" not in actions:
        lines.append("generate_network({overwrite=>1})")
    (folder / "model.bngl").write_text("\n".join([*lines, actions, ""]))
    command = ["perl", SCRIPT, "model.bngl"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=200)
    assert done.returncode == 0, done.stdout[-500:] + done.stderr


def key(text):
    """The same for two ways to write one complex."""
    graph, ends = Graph(), {}
    for name, sites in parse(text):
        molecule = graph.add(Part(name, ""), NONE, Place(""))
        for site in sites:
            node = graph.add(Part("", site.name), molecule, Place(""), "".join(site.states))
            if site.bond:
                graph.bind(node, ends.setdefault(site.bond, node))
    return canonical(graph).key


def their_network(folder):
    """The keys of the species in order, and the rate constant by reactants and products."""
    text = (folder / "model.net").read_text()

    def rows(block):
        found = re.search(rf"begin {block}\n(.*?)end {block}", text, re.DOTALL)
        return [line.split() for line in found[1].splitlines()] if found else []

    constants = {row[1]: float(row[2]) for row in rows("parameters")}
    species = [key(row[1]) for row in rows("species")]
    rates = Counter()
    for _, *sides, law in (row[:4] for row in rows("reactions")):
        keys = [[species[int(n) - 1] for n in side.split(",") if n != "0"] for side in sides]
        rates[tuple(tuple(sorted(side)) for side in keys)] += evaluate(law, constants)
    return species, dict(rates)


def our_network(document):
    """The key of each species by id, and the rate constants as `their_network` has them."""
    model = document.model
    totals = {rule.variable for rule in model.rules}
    keys = {s.id: key(s.name) for s in model.species if s.id not in totals}
    values = dict.fromkeys(keys, 1.0) | {p.id: p.value for p in model.parameters}
    rates = Counter()
    for reaction in model.reactions:
        sides = (
            tuple(sorted(keys[r.species] for r in side for _ in range(int(r.stoichiometry))))
            for side in (reaction.reactants, reaction.products)
        )
        rates[tuple(sides)] += evaluate(reaction.kinetic_law.math, values)
    return keys, dict(rates)
