"""Running programs and timing them, and the inputs that the benchmarks share."""

import json
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PHYLOEPI = ROOT / "artifacts/bin/Cli/release/phyloepi"
PIECES = ROOT / "artifacts/bin/Benchmarks/release/PhyloEpi.Tracks.Benchmarks"
PAPER_SITES = 2_079_144
GIB = 1 << 30


@dataclass
class Run:
    wall: float
    cpu: float
    peak_bytes: int
    output: str

    def json(self):
        return json.loads(self.output)


@dataclass
class Row:
    """One line of the table. `met` is None where there is no target."""

    work: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool | None


@dataclass
class Ticks:
    """All ticks so far, and those that the host of a virtual machine gave to others."""

    all: int
    stolen: int


def run(*command, keep_output=True) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        destination = output if keep_output else subprocess.DEVNULL
        child = subprocess.Popen(list(map(str, command)), stdout=destination, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode != 0:
            raise SystemExit(f"{command[0]} failed:\n{errors.read()}{output.read()}")
        return Run(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024, output.read())


def processor_ticks() -> Ticks:
    ticks = [int(count) for count in Path("/proc/stat").read_text().split()[1:9]]
    return Ticks(all=sum(ticks), stolen=ticks[-1])


def median(runs, cost):
    """Of an even number, the worse of the middle two."""
    return sorted(runs, key=cost)[len(runs) // 2]


def median_of(repeats, attempt, cost):
    return median([attempt() for _ in range(repeats)], cost)


class Studies:
    """Simulated studies in a scratch folder, each made once and kept for later runs."""

    def __init__(self, scratch: Path):
        self.scratch = scratch
        self.timed = scratch / "timed"

    def calls(self, name, sites, *options) -> Path:
        folder = self.scratch / name
        finished = self.scratch / f"{name}.finished"
        if not finished.exists():
            run(PHYLOEPI, "simulate", "--sites", sites, "--changes", sites // 2000, "--out", folder, *options)
            finished.touch()
        return folder

    def paper_calls(self) -> Path:
        return self.calls("paper", PAPER_SITES)

    def paper_dataset(self) -> Path:
        """Paper size with both models. The build reuses whatever is there already."""
        run(*self.build_command(self.paper_calls(), self.scratch / "blood"))
        return self.scratch / "blood"

    def timed_build(self, calls: Path, *options, prefix=()) -> Run:
        """From nothing, and with no earlier writes still on their way to the disk."""
        shutil.rmtree(self.timed, ignore_errors=True)
        os.sync()
        return run(*prefix, *self.build_command(calls, self.timed), *options)

    @staticmethod
    def build_command(calls: Path, out: Path):
        study = ["--samples", calls / "samples.tsv", "--tree", calls / "lineage.nwk", "--genome", "mm9"]
        return [PHYLOEPI, "build", *study, "--out", out]
