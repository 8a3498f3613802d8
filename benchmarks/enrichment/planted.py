"""Changes planted at random among bock2012's sites: no set is truly enriched, so every discovery is false."""

from collections import Counter

import numpy as np
from command import SIGNIFICANT, output_of, print_header, print_row, rows_of, significant_changes
from study import Study
from whole_genome import WholeGenome

SHIFT = 0.5
RUN_SITES = (3, 6)
RUN_GAP = 500


class AnyRuns(Study):
    def eligible_regions(self, random):
        """All runs of neighbouring sites, however shallow: the deep ones are called more often, as in a real study."""
        firsts = np.flatnonzero(self.gaps > RUN_GAP)
        for first, end in zip(firsts, np.r_[firsts[1:], len(self.starts)]):
            while end - first >= RUN_SITES[0]:
                sites = random.integers(*RUN_SITES, endpoint=True)
                yield slice(first, min(end, first + sites))
                first += sites


def run(arguments, scratch):
    phyloepi, data = arguments.phyloepi, arguments.data
    genes = data / "enrichment/GREATv4.genes.mm9.tsv.gz"
    sets = data / "enrichment/GO_bp_April_2015.mouse.gmt.gz"
    islands = data / "mm9/cpgIslandExt.txt.gz"
    genome = WholeGenome(data / "mm9/mm9.chrom.sizes", genes, sets, islands)
    blood = AnyRuns(**vars(Study.read(data / "bock2012")))

    tested, with_discovery = 0, Counter()
    for seed in range(arguments.seeds):
        random = np.random.default_rng(seed)
        folder = scratch / str(seed)
        blood.redrawn(random).with_changes(random, SHIFT)[0].write(folder)
        output_of(phyloepi, "build", "--samples", folder / "samples.tsv", "--tree", folder / "tree.tsv",
                  "--genome", "mm9", "--genes", genes, "--gene-sets", sets, "--features", islands,
                  "--out", folder / "out")
        rows = rows_of(output_of(phyloepi, "query", folder / "out", "--table", "enrichment"))
        changes = significant_changes(phyloepi, folder / "out")
        for contrast in {contrast_of(row) for row in rows if row["status"] == "tested"}:
            ours = [float(row["q_value"]) for row in rows if contrast_of(row) == contrast and row["status"] == "tested"]
            theirs = genome.least_q_values([change for change in changes if contrast_of(change) == contrast])
            tested += 1
            for background, q_value in {"matched: gene sets and islands": min(ours), **theirs}.items():
                with_discovery[background] += q_value <= SIGNIFICANT

    print_header("Changes planted at random", "background", f"of {tested} branches and directions, those with a set")
    for background, count in with_discovery.items():
        print_row(background, f"{count} ({count / tested:.1%})")
    return with_discovery["matched: gene sets and islands"] <= SIGNIFICANT * tested


def contrast_of(row):
    return row["branch"], row["direction"]
