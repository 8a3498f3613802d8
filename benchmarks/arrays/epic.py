"""Simulates a full EPIC study as R writes it, builds it, and prints the time and memory; see docs/arrays.md."""

import argparse
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

TREE = "((Neu,Eos,Mono)GMP,((Bnv,Bmem)B,NK,((CD4nv,CD4mem)CD4,(CD8nv,CD8mem)CD8)T)CLP)HSC;"
LEAVES = ["Neu", "Eos", "Mono", "Bnv", "Bmem", "NK", "CD4nv", "CD4mem", "CD8nv", "CD8mem"]
CLADES = [[leaf] for leaf in range(len(LEAVES))] + [[0, 1, 2], [3, 4], [6, 7], [8, 9], [6, 7, 8, 9]]
REPLICATES = 10
DECIMALS = 15
CHUNK = 10_000
SHARE_CHANGED = 0.03


def write_manifest(path, ids, random):
    """Probes lie in clusters of three on the autosomes, in no order of their ids."""
    cluster, member = np.divmod(random.permutation(len(ids)), 3)
    starts = 10_000 + cluster // 22 * 3_000 + member * 60
    with open(path, "w") as manifest:
        manifest.write("CpG_chrm\tCpG_beg\tCpG_end\tProbe_ID\n")
        for probe, chromosome, start in zip(ids, cluster % 22 + 1, starts):
            manifest.write(f"chr{chromosome}\t{start}\t{start + 2}\t{probe}\n")


def betas(probes, random):
    logits = np.repeat(random.choice([-2.9, 0, 2.2], (probes, 1), p=[0.3, 0.15, 0.55]), len(LEAVES), axis=1)
    logits += random.normal(0, 0.4, (probes, 1))
    for probe in np.flatnonzero(random.random(probes) < SHARE_CHANGED):
        logits[probe, CLADES[random.integers(len(CLADES))]] -= 3 * np.sign(logits[probe, 0])
    logits = np.repeat(logits, REPLICATES, axis=1)
    return 1 / (1 + np.exp(-logits - random.normal(0, 0.2, logits.shape)))


def as_text(levels):
    cells = np.empty((*levels.shape, 3 + DECIMALS), np.uint8)
    cells[..., :3] = list(b",0.")
    digits = (levels * 10**DECIMALS).astype(np.int64)
    for place in range(DECIMALS):
        digits, last = np.divmod(digits, 10)
        cells[..., -1 - place] = last + ord("0")
    return [row.tobytes() for row in cells]


def simulate(folder, probes):
    random = np.random.default_rng(1)
    ids = [f"cg{number:08}" for number in range(1_000, 1_000 + probes)]
    write_manifest(folder / "EPIC.hg38.tsv", ids, random)
    (folder / "lineage.nwk").write_text(TREE)
    names = [f'"{leaf}_{number + 1}"' for leaf in LEAVES for number in range(REPLICATES)]
    with open(folder / "betas.csv", "wb") as table:
        table.write(",".join(['""', *names]).encode() + b"\n")
        for first in range(0, probes, CHUNK):
            some = ids[first:first + CHUNK]
            rows = zip(some, as_text(betas(len(some), random)))
            table.writelines(b'"%s"%s\n' % (probe.encode(), row) for probe, row in rows)
    sheet = ["# simulated", "cell_type\tfile", *(f"{leaf}\tbetas.csv" for leaf in LEAVES)]
    (folder / "samples.tsv").write_text("\n".join(sheet) + "\n")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, help="keeps the study, of 1.7 GB, for the next run")
parser.add_argument("--phyloepi", default="phyloepi")
parser.add_argument("--probes", type=int, default=930_000)
arguments = parser.parse_args()
study = arguments.folder
if not (study / "samples.tsv").exists():
    study.mkdir(parents=True, exist_ok=True)
    simulate(study, arguments.probes)
with tempfile.TemporaryDirectory(dir=study) as out:
    began = time.monotonic()
    subprocess.run([
        arguments.phyloepi, "build", "--samples", study / "samples.tsv", "--tree", study / "lineage.nwk",
        "--genome", "hg38", "--manifest", study / "EPIC.hg38.tsv", "--out", out,
    ], check=True)
    wall = time.monotonic() - began
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(f"{wall:.1f} s wall, {usage.ru_utime + usage.ru_stime:.1f} s CPU, {usage.ru_maxrss / 1024:.0f} MiB at most")
