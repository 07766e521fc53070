"""Each module of `suites` has TITLE, FOLDER, KNOWN_FAILURES, cases() and check(case)."""

import importlib
from pathlib import Path

NAMES = sorted(path.stem for path in Path(__file__).with_name("suites").glob("[!_]*.py"))


def suite(name):
    return importlib.import_module(f"tests.conformance.suites.{name}")
