"""Growth from 1,000 to 10,000 reactions, and memory over 1,000 simulators.

Each size runs in a process of its own. In a `local` network a reaction joins species that are near
each other in a chain. In a `random` one it joins any, so an exact LU would fill in completely.
"""

import gc
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import sbmlforge as sf
from benchmarks.harness import Figure, seconds
from sbmlforge.sbml import (
    Compartment,
    Document,
    KineticLaw,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
)

SIZES = (1000, 10_000)
REACH = 10


def network(reactions, wiring):
    """Reactions A + B -> C + D and A -> C, with rate constants over four decades."""
    generator, count = random.Random(0), reactions // 2
    model = Model(id="network", compartments=[Compartment(id="cell", size=1)])
    for i in range(count):
        amount = generator.uniform(0.5, 2)
        model.species.append(Species(id=f"S{i}", compartment="cell", initial_amount=amount))
    for j in range(reactions):
        reach = count if wiring == "random" else min(REACH, count)
        order = 1 + j // count
        others = generator.sample(range(1, reach), 2 * order - 1)
        ids = [f"S{(j + offset) % count}" for offset in (0, *others)]
        sides = [SpeciesReference(species=name, stoichiometry=1) for name in ids]
        model.parameters.append(Parameter(id=f"k{j}", value=10 ** generator.uniform(-2, 2)))
        law = KineticLaw(math=" * ".join([f"k{j}", *ids[:order]]))
        model.reactions.append(
            Reaction(id=f"R{j}", reactants=sides[:order], products=sides[order:], kinetic_law=law)
        )
    return Document(level=3, version=2, model=model)


def megabytes(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024


def stages(path):
    """The processor time of each stage, and the peak of memory beyond what a tiny model needs."""
    tiny = network(20, "local")
    sf.validate(tiny)
    sf.simulate(tiny, end=1)
    base, took = megabytes("VmHWM"), {}
    took["read"], document = seconds(lambda: sf.read(path), time.process_time)
    took["validate"], _ = seconds(lambda: sf.validate(document), time.process_time)

    def compiled():
        simulator = sf.Simulator(document)
        simulator.simulate(0, 1e-9, 1)  # builds the Jacobian and plans the LU
        return simulator

    took["compile"], simulator = seconds(compiled, time.process_time)
    took["simulate"], result = seconds(lambda: simulator.simulate(0, 100, 100), time.process_time)
    totals = result.values.sum(axis=1)
    np.testing.assert_allclose(totals, totals[0], rtol=1e-4)  # no reaction changes the total
    return took, megabytes("VmHWM") - base


def churn(count):
    """Resident memory after a tenth of the simulators, and after all of them."""
    document, marks = network(20, "local"), []
    for index in range(1, count + 1):
        simulator = sf.Simulator(document)
        simulator.compiled.rates.optimise()  # as a model that is run often would be
        simulator.simulate(0, 10, 10)
        if index in (count // 10, count):
            del simulator
            gc.collect()
            marks.append(megabytes("VmRSS"))
    return marks


def isolated(call):
    script = f"from benchmarks.scaling import *; print(json.dumps({call}))"
    return json.loads(subprocess.check_output([sys.executable, "-c", script]))


def run(quick):
    with tempfile.TemporaryDirectory() as scratch:
        path = str(Path(scratch) / "network.xml")
        for wiring in ("local",) if quick else ("local", "random"):
            measured = []
            for size in SIZES:
                sf.write(network(size, wiring), path)
                measured.append(isolated(f"stages({path!r})"))
            (small, low), (large, high) = measured
            title = f"{wiring} network, {SIZES[0]:,} to {SIZES[1]:,} reactions"
            for stage, took in small.items():
                growth = f"{took:.3f} s to {large[stage]:.3f} s ({large[stage] / took:.1f} times)"
                yield Figure(f"{title}, {stage}", growth)
            yield Figure(f"{title}, peak memory", f"{low:.0f} MB to {high:.0f} MB")
    count = 200 if quick else 1000
    early, late = isolated(f"churn({count})")
    yield Figure(
        f"resident memory after {count // 10} and {count:,} simulators",
        f"{early:.1f} MB and {late:.1f} MB",
    )
