"""Runs phyloepi and its peers on a study."""

import os
import resource
import subprocess
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import breadth_first_tree, minimum_spanning_tree

from trees import Tree

ROOT = Path(__file__).resolve().parents[2]
PHYLOEPI = os.environ.get("PHYLOEPI", ROOT / "artifacts/bin/Cli/debug/phyloepi")
BOCK = ROOT.parent / "shared/data/bock2012"
STATE_THRESHOLDS = [0.1, 0.8]
NEIGHBOUR_JOINING = "cat(ape::write.tree(ape::nj(as.dist(read.table(commandArgs(TRUE))))))"


def run(*command):
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


def timed(work, *arguments):
    """The result, and the CPU seconds of the programs that were run for it."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = work(*arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return result, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_sheet(path, samples):
    path.write_text("cell_type\tfile\n" + "".join(f"{cell_type}\t{file}\n" for cell_type, file in samples))
    return path


def read_calls(path):
    """A Bismark coverage file, as the methylated and unmethylated reads at each site."""
    return {(row[0], row[1]): (int(row[4]), int(row[5])) for row in np.loadtxt(path, dtype=str)}


def pooled_levels(samples):
    """Each cell type's level at every site, from the reads of all its replicates."""
    calls = [read_calls(file) for _, file in samples]
    sites = sorted(set().union(*calls))
    reads = {}
    for (cell_type, _), sample in zip(samples, calls):
        reads[cell_type] = reads.get(cell_type, 0) + np.array([sample.get(site, (0, 0)) for site in sites])
    with np.errstate(invalid="ignore"):
        return {cell_type: counts[:, 0] / counts.sum(axis=1) for cell_type, counts in reads.items()}


def distances(levels):
    return np.array([[np.nanmean((one - other) ** 2) for other in levels.values()] for one in levels.values()])


def phyloepi(sheet, root):
    return Tree.parse(run(PHYLOEPI, "tree", "--samples", sheet, "--genome", "mm9", "--root", root, "--threads", 1))


def neighbour_joining(levels, folder):
    rows = [f"{name} {' '.join(map(str, row))}" for name, row in zip(levels, distances(levels))]
    (folder / "distances.txt").write_text("\n".join([" ".join(levels), *rows, ""]))
    return Tree.parse(run("Rscript", "-e", NEIGHBOUR_JOINING, folder / "distances.txt"))


def iqtree(levels, folder):
    """Maximum likelihood on the paper's three states, with gamma rates."""
    with open(folder / "states.fa", "w") as fasta:
        for name, row in levels.items():
            states = np.where(np.isnan(row), "?", np.digitize(row, STATE_THRESHOLDS).astype(str))
            fasta.write(f">{name}\n{''.join(states)}\n")
    run("iqtree2", "-s", folder / "states.fa", "-st", "MORPH", "-m", "MK+G4", "-fast", "-T", 1, "-seed", 1, "-redo")
    return Tree.parse((folder / "states.fa.treefile").read_text())


def spanning_tree(levels, root):
    names = list(levels)
    rooted = breadth_first_tree(minimum_spanning_tree(distances(levels)), names.index(root), directed=False)
    return Tree({root: None} | {names[child]: names[parent] for parent, child in zip(*rooted.nonzero())})
