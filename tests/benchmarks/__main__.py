"""Run all benchmarks, or those named: python -m tests.benchmarks [name ...]"""

import os
import platform
import sys
import tempfile
from contextlib import chdir

from tests.benchmarks import (
    agreement,
    check_ups,
    commands,
    large_systems,
    libraries,
    long_files,
    octave,
    peers,
    published_systems,
    quality,
    stores,
    valve_points,
)

MODULES = (
    commands,
    stores,
    peers,
    quality,
    agreement,
    check_ups,
    octave,
    libraries,
    long_files,
    valve_points,
    large_systems,
    published_systems,
)
BENCHMARKS = {
    name: function
    for module in MODULES
    for name, function in vars(module).items()
    if name in module.BENCHMARKS
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in names:
        print(f"\n{name}", flush=True)
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            for line in BENCHMARKS[name]():
                print(f"  {line}", flush=True)
