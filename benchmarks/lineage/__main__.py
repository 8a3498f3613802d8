"""Measures the checks of samples and the inference of trees; docs/checks.md explains each figure."""

import argparse
import tempfile
from pathlib import Path

import designs
import mishaps
import recovery

PARTS = {
    "swaps": lambda folder, _: mishaps.swaps(folder),
    "mixtures": lambda folder, _: mishaps.mixtures(folder),
    "conversion": lambda folder, _: mishaps.conversion(folder),
    "blood": designs.blood,
    "real": lambda folder, _: recovery.real(folder),
    "simulated": recovery.simulated,
    "large": lambda folder, _: recovery.large(folder),
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
parser.add_argument("--seeds", type=int, default=1, help="simulations of each kind")
arguments = parser.parse_args()
for name in arguments.only or PARTS:
    print(f"\n## {name}\n", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        PARTS[name](Path(scratch), arguments.seeds)
