#!/usr/bin/python3
"""Changes in real arrays and region tables: known markers, replicates posing as cell types, and planted shifts."""

import argparse
import sys
import tempfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import level_tables
from command import HERE, SIGNIFICANT, add_common_options, output_of, print_header, print_row, rows_of

POSING_TREE = "(Left,Right)Parent;"
MARKER_GAP = 0.5
PLANTED_SHARE = 0.1


class Builder:
    def __init__(self, options, scratch):
        self.options = options
        self.scratch = scratch

    def changes(self, sheet, tree, genome, *more):
        """Every listed change, with its place."""
        with tempfile.TemporaryDirectory(dir=self.scratch) as dataset:
            output_of(self.options.phyloepi, "build", "--samples", sheet, "--tree", tree, "--genome", genome,
                      "--out", dataset, *more)
            return rows_of(output_of(self.options.phyloepi, "query", dataset, "--table", "changes"))

    def of_table(self, table, newick, min_change=0.2):
        names = [f"s{column}" for column in range(len(table.cell_types))]
        write_rows(self.scratch / "table.tsv", probe_rows(table, names) if table.probes else region_rows(table, names))
        samples = [(cell_type, "table.tsv", name) for cell_type, name in zip(table.cell_types, names)]
        write_rows(self.scratch / "samples.tsv", [("cell_type", "file", "column"), *samples])
        (self.scratch / "tree.nwk").write_text(newick)
        manifest = ["--manifest", self.options.data / "arrays/HM27.hg19.tsv.gz"] if table.probes else []
        return self.changes(self.scratch / "samples.tsv", self.scratch / "tree.nwk", table.genome,
                            "--min-change", min_change, *manifest)

    def of_atlas(self):
        folder = self.options.data / "loyfer2023-atlas"
        samples = [(sample["cell_type"], folder / sample["file"], sample["column"], "inverted")
                   for sample in level_tables.read_rows(folder / "samples.tsv")]
        write_rows(self.scratch / "samples.tsv", [("cell_type", "file", "column", "format"), *samples])
        return self.changes(self.scratch / "samples.tsv", folder / "lineage.nwk", "hg19")

    def limma(self, table):
        write_rows(self.scratch / "levels.tsv", [table.cell_types, *table.levels])
        output_of("Rscript", HERE / "limma.R", self.scratch / "levels.tsv", self.scratch / "limma.tsv")
        return level_tables.read_rows(self.scratch / "limma.tsv")


def write_rows(path, rows):
    path.write_text("".join("\t".join("NA" if cell != cell else str(cell) for cell in row) + "\n" for row in rows))


def probe_rows(table, names):
    return [("probe", *names), *[(probe, *levels.round(5)) for probe, levels in zip(table.probes, table.levels)]]


def region_rows(table, names):
    methylated = np.nan_to_num(table.levels * table.depths).round()
    counts = np.stack([methylated, table.depths], axis=2).reshape(len(table.places), -1).astype(int)
    header = ("chrom", "start", "end", *[f"{name}_{part}" for name in names for part in ("METH", "DEPTH")])
    return [header, *[(*place, *row) for place, row in zip(table.places, counts)]]


def significant(changes):
    return [change for change in changes if float(change["q_value"]) <= SIGNIFICANT]


class Overlaps:
    def __init__(self, places):
        self.rows = defaultdict(list)
        for row, (chromosome, start, end) in enumerate(places):
            self.rows[chromosome].append((row, start, end))
        self.rows = {chromosome: np.array(rows) for chromosome, rows in self.rows.items()}

    def claims(self, change):
        """The row, branch and direction of all that a change covers."""
        row, start, end = self.rows[change["chrom"]].T
        covered = row[(start < int(change["end"])) & (end > int(change["start"]))]
        return {(each, change["branch"], float(change["delta"]) > 0) for each in covered}


def share_lost(places, targets, changes):
    """Of the rows that have a target, those that are a loss on its branch."""
    overlaps = Overlaps(places)
    claims = set().union(*map(overlaps.claims, significant(changes)))
    return np.mean([(row, target, False) in claims for row, target in targets.items()])


def lone_leaves(table, newick):
    """By row, the leaf that alone lies far below all other cell types."""
    names = sorted(set(table.cell_types))
    means = np.ma.stack([np.ma.masked_invalid(table.levels[:, table.columns_of(name)]).mean(1) for name in names], 1)
    ascending = np.sort(means.filled(np.nan), axis=1)
    rows = np.flatnonzero(ascending[:, 1] - ascending[:, 0] >= MARKER_GAP)
    lowest = {row: names[means[row].argmin()] for row in rows}
    return {row: name for row, name in lowest.items() if f"){name}" not in newick.replace(f"){name}_", "")}


def posing(table, cell_type, random):
    """One cell type's replicates, dealt to a parent and two children."""
    columns = random.permutation(table.columns_of(cell_type))
    return table.samples(columns, [("Parent", "Left", "Right")[index % 3] for index in range(len(columns))])


def planted(table, shift, random):
    levels = table.levels.copy()
    truth = set()
    for row in np.flatnonzero(random.random(len(levels)) < PLANTED_SHARE):
        branch = random.choice(["Left", "Right"])
        is_gain = np.nansum(levels[row] - 0.5) < 0
        levels[row, table.columns_of(branch)] += shift if is_gain else -shift
        truth.add((row, branch, is_gain))
    return replace(table, levels=levels.clip(0, 1)), truth


def scores(calls, truth):
    """Found and false at q ≤ 0.05, and found where the true error rate is 5%. A call is its q-value and its claims."""
    found = set()
    false = 0
    at_q = (0, 0)
    at_true_rate = 0
    for count, (q_value, claims) in enumerate(calls, start=1):
        found |= claims & truth
        false += not claims & truth
        if q_value <= SIGNIFICANT:
            at_q = (len(found) / len(truth), false / count)
        if false <= SIGNIFICANT * count:
            at_true_rate = len(found) / len(truth)
    return (*at_q, at_true_rate)


def our_calls(table, changes):
    overlaps = Overlaps(table.places)
    ranked = sorted(changes, key=lambda change: (float(change["q_value"]), -abs(float(change["delta"]))))
    return [(float(change["q_value"]), overlaps.claims(change)) for change in ranked]


def limma_calls(results, scale):
    ranked = sorted((row for row in results if row["scale"] == scale), key=lambda row: float(row["p_value"]))
    return [(float(row["q_value"]), {(int(row["row"]), row["branch"], float(row["delta"]) > 0)}) for row in ranked]


def measure_markers(builder, studies):
    print_header("Known markers", "study", "rows", "a loss on the right branch", "target")
    cases = []
    for name, table in studies.items():
        newick = (builder.options.data / name / "lineage.nwk").read_text()
        cases.append((name, table.places, lone_leaves(table, newick), builder.of_table(table, newick), 0.9))
    places, targets = zip(*level_tables.loyfer_markers(builder.options.data))
    cases.append(("loyfer2023-atlas", places, dict(enumerate(targets)), builder.of_atlas(), 0.8))
    for name, places, targets, changes, least in cases:
        share = share_lost(places, targets, changes)
        print_row(name, len(targets), f"{share:.1%}", f"{least:.0%}")
        yield share >= least


def measure_posing(builder, cases):
    print_header("Replicates posing as three cell types", "samples", "calls in each deal", "target")
    for table, cell_type, most in cases:
        deals = [posing(table, cell_type, np.random.default_rng(seed)) for seed in range(builder.options.seeds)]
        calls = [len(significant(builder.of_table(deal, POSING_TREE))) for deal in deals]
        print_row(cell_type, ", ".join(map(str, calls)), most)
        yield np.mean(calls) <= most


def measure_planted(builder, cases):
    print_header("Planted shifts: found / false at q ≤ 0.05 / found at a true 5%",
                 "samples", "shift", "ours", "limma, betas", "limma, M-values")
    for table, cell_type, shift in cases:
        runs = []
        for seed in range(builder.options.seeds):
            random = np.random.default_rng(seed)
            study, truth = planted(posing(table, cell_type, random), shift, random)
            ours = our_calls(study, builder.of_table(study, POSING_TREE, min(shift, 0.2)))
            limma = builder.limma(study)
            runs.append([scores(calls, truth) for calls in (ours, limma_calls(limma, "beta"), limma_calls(limma, "M"))])
        cells = [" / ".join(f"{share:.1%}" for share in method) for method in np.mean(runs, axis=0)]
        print_row(f"{len(study.cell_types)} {cell_type}", shift, *cells)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add_common_options(parser, seeds=3)
    options = parser.parse_args()
    houseman, metdecode = level_tables.houseman(options.data), level_tables.metdecode(options.data)
    with tempfile.TemporaryDirectory() as scratch:
        builder = Builder(options, Path(scratch))
        held = [
            *measure_markers(builder, {"houseman2012-array-replicates": houseman, "metdecode-blood": metdecode}),
            *measure_posing(builder, [(houseman, "NK", 1), (metdecode, "Neutrophil", 12)]),
        ]
        replicates = [(houseman, "NK"), (houseman, "CD4T"), (houseman, "Granulocyte"), (metdecode, "Neutrophil")]
        measure_planted(builder, [(*samples, shift) for samples in replicates for shift in (0.1, 0.2, 0.4)])
    sys.exit(None if all(held) else "A target was missed.")


if __name__ == "__main__":
    main()
