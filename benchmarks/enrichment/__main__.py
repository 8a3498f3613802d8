"""Measures the false discoveries and the cost of enrichment; docs/enrichment.md explains each figure."""

import argparse
import sys
import tempfile
from importlib import import_module
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[1] / folder) for folder in ("counts", "speed")]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", choices=["planted", "large"], action="append", help="run just this part")
parser.add_argument("--seeds", type=int, default=10, help="plantings of changes")
parser.add_argument("--phyloepi", type=Path, default=import_module("measure").PHYLOEPI)
parser.add_argument("--data", type=Path, default=Path(__file__).resolve().parents[3] / "shared/data")
arguments = parser.parse_args()
met = []
for name in arguments.only or ["planted", "large"]:
    with tempfile.TemporaryDirectory() as scratch:
        met.append(import_module(name).run(arguments, Path(scratch)))
sys.exit(0 if all(met) else "A target was missed.")
