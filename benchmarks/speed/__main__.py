"""Prints one Markdown table of phyloepi beside its peers. All data are simulated."""

import argparse
import os
import re
import shutil
from pathlib import Path

import builds
import pieces
import serving
import sizes
from measure import ROOT, Studies, processor_ticks

USUAL = [
    pieces.fit, builds.build, sizes.size, sizes.scaffolds, pieces.bigwig,
    serving.ranges, serving.queries, serving.footprint, serving.viewer, serving.endurance,
]
LARGE = [builds.tenfold, builds.genome, builds.wide, builds.manycore]
BY_NAME = {benchmark.__name__: benchmark for benchmark in USUAL + LARGE}

parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
parser.add_argument("names", nargs="*", help=f"any of {', '.join(BY_NAME)}; by default all but the last four")
parser.add_argument("--scratch", type=Path, default=ROOT / "artifacts/benchmark", help="where inputs are made and kept")
parser.add_argument("--repeats", type=int, default=3, help="short runs are repeated, and the median is shown")
arguments = parser.parse_args()
if unknown := set(arguments.names) - set(BY_NAME):
    parser.error(f"there is no benchmark {unknown.pop()}")

arguments.scratch.mkdir(parents=True, exist_ok=True)
studies = Studies(arguments.scratch.resolve())
processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
print(f"Simulated data, on {os.cpu_count()} cores of {processor[1] if processor else 'an unnamed processor'}\n")
print("| work | phyloepi | peer | ratio | target | met | stolen |\n|---|---|---|---|---|---|---|")
for benchmark in [BY_NAME[name] for name in arguments.names] or USUAL:
    before = processor_ticks()
    for row in benchmark(studies, arguments.repeats):
        now = processor_ticks()
        elapsed = now.all - before.all
        stolen = f"{(now.stolen - before.stolen) / elapsed:.0%}" if elapsed else ""
        before = now
        met = {True: "yes", False: "**no**", None: ""}[row.met]
        print(f"| {row.work} | {row.ours} | {row.peer} | {row.ratio} | {row.target} | {met} | {stolen} |", flush=True)
shutil.rmtree(studies.timed, ignore_errors=True)
