"""The checks on simulated blood, in each design of a study that `phyloepi simulate` knows."""

import itertools
import re
import subprocess

import numpy as np

import mishaps
import programs
from trees import Tree

DESIGNS = [
    "crossed", "clade-donors", "clade-sex", "clade-batch", "duplicates", "global-loss", "own-donors", "shared-variants",
    "donor-per-cell-type", "cpg-variants",
]
SITES = 20_000
REGIONS = 120


def infer(sheet, given):
    """The inferred tree, and the better parents that are named for the given one."""
    study = ["--samples", sheet, "--tree", given, "--genome", "mm9", "--root", "HSC", "--threads", "1"]
    result = subprocess.run([programs.PHYLOEPI, "tree", *study], check=True, capture_output=True, text=True)
    return Tree.parse(result.stdout), dict(re.findall(r"(\w+) fits decisively better under (\w+)", result.stderr))


def blood(folder, seeds):
    random = np.random.default_rng(1)
    print("design\texact tree\tmisplaced leaf's parent named\tflags\tdoubts of the right tree")
    for design, seed in itertools.product(DESIGNS, range(1, seeds + 1)):
        calls = folder / f"{design}-{seed}"
        programs.run(
            programs.PHYLOEPI, "simulate", "--design", design, "--sites", SITES, "--changes", REGIONS, "--seed", seed,
            "--out", calls)
        sheet, right, wrong = calls / "samples.tsv", calls / "lineage.nwk", folder / "wrong.nwk"
        true = Tree.parse(right.read_text())
        leaf = random.choice(mishaps.LEAVES)
        host = random.choice(sorted(set(true.parents) - {leaf, true.parents[leaf]}))
        wrong.write_text(Tree(true.parents | {leaf: host}).newick("HSC") + ";")
        found, doubts = infer(sheet, right)
        is_named = infer(sheet, wrong)[1] == {leaf: true.parents[leaf]}
        print(design, found == true, is_named, mishaps.flagged_in(sheet, right), doubts, sep="\t", flush=True)
