"""Runs us and the peers side by side: `python -m benchmarks [NAME...] [--quick]`."""

import argparse
import compileall
import importlib
import os
import platform
import subprocess
import sys
from pathlib import Path

from tests.corpora import CORPORA, ROOT

NAMES = sorted(
    path.stem for path in Path(__file__).parent.glob("*.py") if "\ndef run(" in path.read_text()
)
NAMES = [name for name in NAMES if not name.startswith("_")]


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    parser.add_argument("--quick", action="store_true", help="a sample of the cases")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    if not CORPORA.exists():
        sys.exit(f"{CORPORA} is absent: set SBMLFORGE_CORPORA to the folder of the public corpora")
    for package in ("generated", "runtime"):  # as an install does, and as the peers have it
        compileall.compile_dir(ROOT / package, quiet=1)
    if len(options.names) == 1:
        print(f"# {options.names[0]}", flush=True)
        for row in importlib.import_module(f"benchmarks.{options.names[0]}").run(options.quick):
            print(row, flush=True)
        return
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print("Ratios are ours over the peer's, as geometric means.", flush=True)
    # A process each: the peers bring their own copies of libSBML and LLVM, which do not all mix.
    command = [sys.executable, "-m", "benchmarks", *["--quick"] * options.quick]
    sys.exit(max(abs(subprocess.call([*command, name])) for name in options.names or NAMES))


if __name__ == "__main__":
    main()
