#!/usr/bin/python3
"""Measures the changes in simulated studies with donors, batches and other shapes of change, beside DSS.

The positions and pooled levels are those of blood-hg19. Prints Markdown tables, and exits with 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from command import HERE, add_common_options, output_of, print_header, print_row, rows_of, significant_changes

MOST_FALSE_SHARE = 0.05
MOST_FALSE_CALLS = 5
GRADUAL_TOLERANCE = 0.1
SEX_LINKED_SITES = 5000


@dataclass(frozen=True)
class Case:
    name: str
    options: str  # of `phyloepi simulate`
    least_found: float = None  # None if nothing is planted
    kind: str = None  # that a call must have to count as finding its change
    with_dss: bool = False


DESIGNS = [
    Case("every donor gives every cell type", "--design crossed --changes 120", 0.95, with_dss=True),
    Case("each sample has its own donor", "--design own-donors --changes 120", 0.8, with_dss=True),
    Case("the same, each variant in 30% of donors", "--design shared-variants --changes 120", 0.8, with_dss=True),
    Case("own donors, no replicates", "--design own-donors --replicates 1 --changes 120", 0.3, with_dss=True),
    Case("no change; one donor for each cell type", "--design donor-per-cell-type", with_dss=True),
    Case("no change; lymphoid types from other donors", "--design clade-donors", with_dss=True),
    Case("no change; those donors female, with chrX", "--design clade-sex"),
    Case("no change; lymphoid types in another batch", "--design clade-batch"),
    Case("no change; C>T variants at 4% of CpGs", "--design cpg-variants"),
    Case("no change; no replicates, one poor library", "--design duplicates --replicates 1"),
    Case("no change; MEP has lost 15% everywhere", "--design global-loss"),
]
CROSSED = "--design crossed --changes 120 --change-shape"
SHAPES = [
    Case("regions, at 10 reads", f"{CROSSED} region --depth 10", 0.98),
    Case("the same region on MONO and BCELL", f"{CROSSED} two-branches", 0.9),
    Case("the same, at 10 reads", f"{CROSSED} two-branches --depth 10", 0.7),
    Case("one CpG", f"{CROSSED} one-cpg", 0.6, "site"),
    Case("two CpGs", f"{CROSSED} two-cpgs", 0.8, "site"),
    Case("0.15 on each of three branches", f"{CROSSED} gradual --change-size 0.45", 0.75, "gradual"),
    Case("50 kb shifted by 0.2", "--design crossed --changes 12 --change-shape block --change-size 0.2", 0.9, "block"),
]


def write_levels(blood, path, sex_linked_sites):
    """blood-hg19's pooled levels as a bedGraph, with a copy of the first sites on chrX."""
    methylated, total = Counter(), Counter()
    for sample in rows_of((blood / "samples.tsv").read_text()):
        for line in (blood / sample["file"]).read_text().splitlines():
            chrom, position, _, _, meth, unmeth = line.split()
            methylated[chrom, int(position)] += int(meth)
            total[chrom, int(position)] += int(meth) + int(unmeth)
    sites = [(chrom, position, methylated[chrom, position] / reads)
             for (chrom, position), reads in sorted(total.items())
             if reads and not total[chrom, position - 1]]
    sites += [("chrX", position, level) for _, position, level in sites[:sex_linked_sites]]
    path.write_text("".join(f"{chrom}\t{position - 1}\t{position + 1}\t{level}\n" for chrom, position, level in sites))


def overlaps(call, change):
    return (call["chrom"] == change["chrom"]
            and int(call["start"]) < int(change["end"]) and int(change["start"]) < int(call["end"])
            and float(call["delta"]) * float(change["delta"]) > 0)


def matches(call, change):
    return overlaps(call, change) and call["branch"] == change["branch"]


def path_of(change, parents):
    """A change's branches: several, if it is gradual. DSS's calls have one."""
    path = [change["branch"]]
    while parents[path[-1]] != change.get("since", parents[path[-1]]):
        path.append(parents[path[-1]])
    return set(path)


def is_true(call, planted, parents):
    return any(overlaps(call, change) and path_of(call, parents) & path_of(change, parents) for change in planted)


def finds(calls, change, kind):
    """Whether the calls report the change: for a kind, as one call of that kind."""
    matching = [call for call in calls if matches(call, change)]
    if kind is None or not matching:
        return bool(matching)
    is_whole = kind != "gradual" or abs(abs(float(matching[0]["delta"])) - 0.45) <= GRADUAL_TOLERANCE
    return len(matching) == 1 and matching[0]["kind"] == kind and is_whole


def tally(calls, planted, parents, kind=None):
    """A place with changes on two branches is found only if both are."""
    places = {}
    for change in planted:
        places.setdefault((change["chrom"], change["start"]), []).append(change)
    return Counter(
        places=len(places),
        found=sum(all(finds(calls, change, kind) for change in changes) for changes in places.values()),
        calls=len(calls),
        false=sum(not is_true(call, planted, parents) for call in calls))


def summary(counts, runs):
    if not counts["places"]:
        return f"{counts['calls'] / runs:.1f} calls"
    return f"{counts['found'] / counts['places']:.0%} / {counts['false'] / max(counts['calls'], 1):.1%}"


def measure(case, options, folder):
    """Tallies of the calls without a caveat, of all calls and of DSS's, and the ratios of found to planted size."""
    levels, calls, built = folder / "levels.bedGraph", folder / "calls", folder / "built"
    write_levels(options.data / "blood-hg19", levels, SEX_LINKED_SITES if "sex" in case.options else 0)
    clean, every, dss, ratios = Counter(), Counter(), None, []
    for seed in range(1, options.seeds + 1):
        output_of(options.phyloepi, "simulate", *case.options.split(), "--levels", levels, "--genome", "hg19",
                  "--seed", seed, "--out", calls)
        output_of(options.phyloepi, "build", "--samples", calls / "samples.tsv", "--tree", calls / "lineage.nwk",
                  "--genome", "hg19", "--out", built)
        planted = rows_of((calls / "truth.changes.tsv").read_text())
        changes = significant_changes(options.phyloepi, built)
        branches = rows_of(output_of(options.phyloepi, "query", built, "--table", "branches"))
        parents = {branch["branch"]: branch["parent"] for branch in branches}
        clean += tally([change for change in changes if change["caveat"] == "NA"], planted, parents, case.kind)
        every += tally(changes, planted, parents, case.kind)
        ratios += [float(call["delta"]) / float(change["delta"])
                   for change in planted for call in changes if matches(call, change)]
        if seed == 1 and case.with_dss and not options.no_dss:
            output_of("Rscript", HERE / "dss_multifactor.R", calls)
            dss = tally(rows_of((calls / "dss.tsv").read_text()), planted, parents)
    return clean, every, dss, ratios


def is_met(case, clean, runs):
    if case.least_found is None:
        return clean["calls"] <= MOST_FALSE_CALLS * runs
    return clean["found"] >= case.least_found * clean["places"] and clean["false"] <= MOST_FALSE_SHARE * clean["calls"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add_common_options(parser, seeds=5)
    parser.add_argument("--only", default="", help="just the cases whose simulate options contain this")
    options = parser.parse_args()
    missed = []
    for title, cases in [("Study designs", DESIGNS), ("Shapes of change", SHAPES)]:
        print_header(f"{title}: share found / share of calls that are false",
                     "study", "without a caveat", "all calls", "delta over the truth", "DSS")
        for case in (case for case in cases if options.only in case.options):
            with tempfile.TemporaryDirectory() as folder:
                clean, every, dss, ratios = measure(case, options, Path(folder))
            print_row(case.name, summary(clean, options.seeds), summary(every, options.seeds),
                      f"{np.mean(ratios):.2f}" if ratios else "", "" if dss is None else summary(dss, 1))
            if not is_met(case, clean, options.seeds):
                missed.append(case.name)
    if missed:
        sys.exit(f"Targets missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
