"""Reading, writing, import time and memory, against libSBML."""

import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

import libsbml

import sbmlforge as sf
from benchmarks.harness import CORPORA, Comparison, race

# The kernel's own record: `ru_maxrss` would start from the size of this parent process.
PEAK = "print(next(l.split()[1] for l in open('/proc/self/status') if l.startswith('VmHWM')))"


def counts(document):
    model = document.model
    return [len(items) for items in (model.species, model.parameters, model.reactions, model.rules)]


def peer_counts(document):
    model = document.getModel()
    kinds = ("Species", "Parameters", "Reactions", "Rules")
    return [getattr(model, f"getNum{kind}")() for kind in kinds]


def compare(paths, title, targets, scratch):
    """Both start from an uncompressed file, and a read includes freeing the document."""
    reading = Comparison(f"read {title}", "libSBML", targets[0])
    writing = Comparison(f"write {title}", "libSBML", targets[1])
    plain, copy = str(scratch / "model.xml"), str(scratch / "copy.xml")
    for path in paths:
        Path(plain).write_bytes(gzip.decompress(path.read_bytes()))
        case = path.name.partition(".")[0]
        ours, theirs = sf.read(plain), libsbml.readSBMLFromFile(plain)
        sf.write(ours, copy)
        written = libsbml.readSBMLFromFile(copy)
        if not counts(ours) == peer_counts(theirs) == peer_counts(written):
            reading.left_out[case] = writing.left_out[case] = "the counts of components differ"
            continue
        reads = race(lambda: bool(sf.read(plain)), lambda: bool(libsbml.readSBMLFromFile(plain)))
        reading.add(case, *reads)
        writes = race(
            lambda d=ours: sf.write(d, copy), lambda d=theirs: libsbml.writeSBMLToFile(d, copy)
        )
        writing.add(case, *writes)
    return reading, writing


def python(code):
    done = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True)
    return done.stdout


def run(quick):
    models = sorted(CORPORA.glob("biomodels/*.xml.gz"))[:: 20 if quick else 1]
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        yield from compare(models, "BioModels", (0.7, 1.0), scratch)
        yield from compare([CORPORA / "large/iJO1366.xml.gz"], "iJO1366", (0.6, 1.0), scratch)
        if sys.platform == "linux":
            large = str(scratch / "model.xml")
            memory = Comparison("peak memory, reading iJO1366", "libSBML", 1.0, unit="MB")
            ours = python(f"import sbmlforge; d = sbmlforge.read({large!r}); {PEAK}")
            theirs = python(f"import libsbml; d = libsbml.readSBMLFromFile({large!r}); {PEAK}")
            memory.add("iJO1366", int(ours) / 1024, int(theirs) / 1024)
            yield memory
    for title, code in (
        ("a process that imports the package", "import sbmlforge"),
        ("the same with the SBML classes and reader", "from sbmlforge import read, sbml"),
    ):
        start = Comparison(title, "import libsbml", 1.0)
        start.add(title, *race(lambda c=code: python(c), lambda: python("import libsbml"), 5))
        yield start
