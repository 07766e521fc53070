"""Network generation beside BioNetGen: each as a whole process, from a file to a file.

Set BNGPATH to the folder of BNG2.pl. PyPI's `bionetgen` has it in bionetgen/bng-linux.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

import sbmlforge as sf
from benchmarks.harness import Comparison, Figure, race
from tests.multi import peer
from tests.multi.bngl import AGGREGATION, independent_sites


def run(quick):
    if peer.SCRIPT is None:
        yield Figure("expand", f"skipped, as there is {peer.ABSENT}")
        return
    sites, size = (7, 6) if quick else (10, 8)
    yield _compare(f"expand {sites} independent sites", independent_sites(sites), None, 1.0)
    yield _compare(f"expand aggregates of up to {size} molecules", AGGREGATION, size, None)


def _compare(work, spec, size, target):
    comparison = Comparison(work, "BioNetGen", target)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sf.write(spec.document(), folder / "rules.xml")
        command = [sys.executable, "-m", "sbmlforge", "expand", "rules.xml", "-o", "network.xml"]
        action = ""
        if size:
            command += ["--max-size", str(size)]
            action = f"generate_network({{overwrite=>1,max_agg=>{size}}})"
        times = race(
            lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True),
            lambda: peer.run(spec, folder, action),
            repeats=2,
        )
        species, expected = peer.their_network(folder)
        _, found = peer.our_network(sf.read(folder / "network.xml"))
    case = f"{len(species)} species, {len(expected)} reactions"
    if found.keys() == expected.keys() and all(math.isclose(found[k], expected[k]) for k in found):
        comparison.add(case, *times)
    else:
        comparison.left_out[case] = "the networks differ"
    return comparison
