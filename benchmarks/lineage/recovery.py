"""How much of a known tree phyloepi and its peers find."""

import itertools
import shutil

import numpy as np

import programs
from trees import Tree

SIZES = (8, 13, 25, 50)
SITES = 8_000
REGIONS_PER_BRANCH = 10


def simulate(folder, tree, model, seed, sites=SITES):
    shutil.rmtree(folder / "calls", ignore_errors=True)
    (folder / "true.nwk").write_text(tree.newick("n0") + ";")
    planted = ["--design", "crossed", "--changes", REGIONS_PER_BRANCH * (len(tree.parents) - 1)]
    programs.run(
        programs.PHYLOEPI, "simulate", "--sites", sites, "--tree", folder / "true.nwk", "--seed", seed,
        "--out", folder / "calls", *(planted if model == "planted" else []))


def replicates(folder, cell_types):
    return [(name, folder / f"{name}_{number}.cov.gz") for name in sorted(cell_types) for number in (1, 2)]


def inner_splits(tree, sampled, root):
    """Those that a tree with every cell type as a leaf can get wrong."""
    return {split for split in tree.splits(sampled, root) if 1 < len(split) < len(sampled) - 1}


def compare(folder, tree, sampled):
    """A row of figures: the true splits, how many each program finds, our ancestors, and the CPU times."""
    samples = replicates(folder / "calls", sampled)
    levels = programs.pooled_levels(samples)
    ours, our_time = programs.timed(programs.phyloepi, programs.write_sheet(folder / "sheet.tsv", samples), "n0")
    likeliest, iqtree_time = programs.timed(programs.iqtree, levels, folder)
    found = [ours, programs.neighbour_joining(levels, folder), likeliest]
    splits = inner_splits(tree, sampled, "n0")
    return [
        ours.splits(sampled, "n0") == tree.splits(sampled, "n0"),
        len(splits), *(len(splits & one.splits(sampled, "n0")) for one in found),
        len(sampled) - 1, len(ours.descents(sampled) & tree.descents(sampled)),
        our_time, iqtree_time,
    ]


def simulated(folder, seeds):
    print("model\tnodes\tancestors sampled\texact\tsplits\tours\tNJ\tIQ-TREE\tdescents\tours\tour CPU\tIQ-TREE's")
    for size, model, seed in itertools.product(SIZES, ("planted", "paper's"), range(1, seeds + 1)):
        tree = Tree.random(size, np.random.default_rng([size, seed]))
        simulate(folder, tree, model, seed)
        inner = [node for node in tree.parents if tree.children(node)][1:]
        for label, unsampled in {"all": [], "none": inner}.items():
            figures = compare(folder, tree, set(tree.parents) - set(unsampled))
            print(model, size, label, *(f"{figure:.0f}" for figure in figures), sep="\t", flush=True)


def large(folder):
    tree = Tree.random(200, np.random.default_rng(200))
    simulate(folder, tree, "planted", seed=1, sites=100_000)
    ours, seconds = programs.timed(programs.phyloepi, folder / "calls/samples.tsv", "n0")
    sampled = set(tree.parents)
    right = ours.descents(sampled) & tree.descents(sampled)
    print(f"200 cell types: {len(right)} of 199 parents right, in {seconds:.0f} CPU seconds with reading")


def real(folder):
    textbook = Tree.parse((programs.BOCK / "lineage.nwk").read_text())
    sampled = set(textbook.parents)
    ancestors = [node for node in sampled - {"HSC"} if textbook.children(node)]
    levels = programs.pooled_levels(replicates(programs.BOCK, sampled))
    found = {
        "phyloepi": programs.phyloepi(programs.BOCK / "samples.tsv", "HSC"),
        "spanning tree": programs.spanning_tree(levels, "HSC"),
        "neighbour joining": programs.neighbour_joining(levels, folder),
        "IQ-TREE": programs.iqtree(levels, folder),
    }
    edges = set(map(frozenset, textbook.descents(sampled)))
    print("program\ttextbook edges of 12\tclades with their ancestor on top\tclades in any order")
    for name, tree in found.items():
        topped = [node for node in ancestors if tree.clade(node) & sampled == textbook.clade(node)]
        grouped = [node for node in ancestors if textbook.clade(node) in inner_splits(tree, sampled, "HSC")]
        print(name, len(edges & set(map(frozenset, tree.descents(sampled)))), sorted(topped), sorted(grouped), sep="\t")
