"""Prints the scores: `python -m tests.conformance [SUITE...] [-k TEXT] [--jobs N]`."""

import argparse
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.conformance.registry import NAMES, suite


def outcome(name, case):
    """None if the case passes, or else why it does not."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            suite(name).check(case)
    except Exception as error:
        return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}"
    return None


def score(name, pattern, jobs):
    """Print one suite's line, and return the number of surprises."""
    module = suite(name)
    if not module.FOLDER.exists():
        print(f"{name}: skipped, as {module.FOLDER} is absent (set SBMLFORGE_CORPORA)")
        return 0
    cases = [case for case in module.cases() if pattern in case]
    start = time.perf_counter()
    with ProcessPoolExecutor(jobs) as pool:
        run = partial(pool.map, chunksize=1 + len(cases) // 200) if jobs > 1 else map
        outcomes = dict(zip(cases, run(partial(outcome, name), cases), strict=True))
    passed = sum(why is None for why in outcomes.values())
    seconds = time.perf_counter() - start
    print(f"{name}: {passed:,} of {len(cases):,}  {module.TITLE} ({seconds:.0f} s)")
    surprises = 0
    for case, why in outcomes.items():
        known = module.KNOWN_FAILURES.get(case)
        if known and why:
            print(f"  known   {case}: {known}")
        elif known or why:
            surprises += 1
            print(f"  FAILED  {case}: {why or 'it is listed as a known failure, but passes'}")
    return surprises


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.conformance", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(NAMES))
    parser.add_argument("-k", default="", metavar="TEXT", help="only cases whose name has this")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    if unknown := set(options.suites) - set(NAMES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")
    sys.stdout.reconfigure(line_buffering=True)
    sys.exit(sum(score(name, options.k, options.jobs) for name in options.suites or NAMES) > 0)


if __name__ == "__main__":
    main()
