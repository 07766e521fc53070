"""Runs code in a process with little memory and processor time."""

import subprocess
import sys

import pytest

SCRIPT = """
import resource
resource.setrlimit(resource.RLIMIT_AS, ({megabytes} * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, ({seconds},) * 2)
import sbmlforge as sf
try:
    {statement}
except sf.Error as error:
    print(error)
"""


def run_capped(statement, megabytes=2000, seconds=30):
    """The message of the `sf.Error` that a statement raises; empty if it raises none."""
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on memory")
    script = SCRIPT.format(statement=statement, megabytes=megabytes, seconds=seconds)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout
