"""Runs every benchmark, or the named ones: python -m benchmarks [NAME ...]"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def available() -> list[str]:
    """The modules here that have a `main()`."""
    paths = sorted(HERE.glob("[!_]*.py"))
    return [path.stem for path in paths if "\ndef main(" in path.read_text("utf-8")]


def run() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(available()))
    names = parser.parse_args().names or available()
    if unknown := set(names) - set(available()):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}; try {', '.join(available())}")
    failed = []
    for name in names:
        print(f"\n== {name}", flush=True)
        # Each has a process of its own, so that none inherits another's memory or imports.
        command = [sys.executable, "-c", f"from benchmarks.{name} import main; main()"]
        if subprocess.run(command, cwd=HERE.parent, env=os.environ | ONE_THREAD).returncode:
            failed.append(name)
    if failed:
        print(f"\nFailed: {', '.join(failed)}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(run())
