#!/usr/bin/python3
"""Measures the count model on the public data through the phyloepi command, beside DSS. Prints Markdown tables.

Exits with 1 if a target is missed.
"""

import argparse
import json
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from command import HERE, add_common_options, output_of, print_header, print_row, rows_of, significant_changes
from study import Study

WOBBLE = 0.07  # a dispersion of 0.02, that of bock2012's noisiest cell types
DSS_THRESHOLDS = ["1e-5", "0.001"]


def three_places(number):
    return "" if np.isnan(number) else f"{number:.3f}"


def matches(study, call, change):
    first, last = change.sites.start, change.sites.stop - 1
    return (call["chrom"] == study.chroms[first] and call["branch"] == change.branch
            and float(call["delta"]) * change.delta > 0
            and int(call["start"]) <= study.starts[last] and study.starts[first] < int(call["end"]))


class Benchmark:
    def __init__(self, options):
        self.options = options
        self.bock = Study.read(options.data / "bock2012")
        self.seeds = range(1, options.seeds + 1)
        self.missed = []

    def require(self, is_met, target):
        if not is_met:
            self.missed.append(target)

    def analyse(self, studies, dss_runs=0):
        """For each study, its sites and the regions that each method calls. DSS gets only the first few."""
        runs, phyloepi = [], self.options.phyloepi
        with tempfile.TemporaryDirectory() as temporary:
            folders = [Path(temporary, str(number)) for number in range(len(studies))]
            for study, inputs in zip(studies, folders):
                study.write(inputs)
                built = inputs / "built"
                output_of(phyloepi, "build", "--samples", inputs / "samples.tsv", "--tree", inputs / "tree.tsv",
                          "--genome", "mm9", "--out", built)
                sites = rows_of(output_of(phyloepi, "query", built, "--posteriors"))
                runs.append((sites, {"ours": significant_changes(phyloepi, built)}))
            if dss_runs and not self.options.no_dss:
                flags = ["--unsmoothed"] if self.options.dss_unsmoothed else []
                output_of("Rscript", HERE / "dss.R", *folders[:dss_runs], *flags)
                for (_, calls), inputs in zip(runs, folders[:dss_runs]):
                    regions = rows_of((inputs / "dss.tsv").read_text())
                    for limit in DSS_THRESHOLDS:
                        calls[limit] = [region for region in regions if region["threshold"] == limit]
        return runs

    def hidden(self):
        print_header(f"Hidden states, mean of {len(self.seeds)} masks",
                     "data", "method", "accuracy", "log loss", "calibration error")
        for name, genome in [("bock2012", "mm9"), ("blood-hg19", "hg19")]:
            folder = self.options.data / name
            study = ["--samples", folder / "samples.tsv", "--tree", folder / "lineage.nwk", "--genome", genome]
            evaluate = [self.options.phyloepi, "evaluate", *study, "--json", "--seed"]
            runs = [json.loads(output_of(*evaluate, seed))["methods"] for seed in self.seeds]
            keys = ["accuracy", "logLoss", "calibrationError"]
            means = {method: [np.mean([run[method].get(key) or np.nan for run in runs]) for key in keys]
                     for method in runs[0]}
            for method, (accuracy, *others) in means.items():
                print_row(name, method, f"{accuracy:.2%}", *map(three_places, others))
            if name == "bock2012":
                accuracy, log_loss, calibration = means["counts"]
                gain = accuracy - means["majority"][0]
                self.require(gain >= 0.004 and log_loss <= 0.235 and calibration <= 0.015, "hidden states")

    def null(self):
        print_header("Nothing changes", "reads", "runs", "regions in each run", "most sites with p_change > 0.9",
                     *[f"DSS's regions at {limit}" for limit in DSS_THRESHOLDS])
        randoms = [np.random.default_rng(seed) for seed in self.seeds]
        for name, studies, is_target, dss_runs in [
            ("redrawn", [self.bock.redrawn(random) for random in randoms], True, 1),
            ("redrawn, noisy", [self.bock.redrawn(random, WOBBLE) for random in randoms], False, 1),
            ("real replicates", self.real_pairs(), False, len(self.bock.parents)),
        ]:
            runs = self.analyse(studies, dss_runs)
            share = max(np.mean([float(site["p_change"]) > 0.9 for site in sites]) for sites, _ in runs)
            counts = {method: [len(calls[method]) for _, calls in runs if method in calls]
                      for method in ["ours", *DSS_THRESHOLDS]}
            ours, *dss = [" ".join(map(str, found)) for found in counts.values()]
            print_row(name, len(runs), ours, f"{share:.2%}", *dss)
            self.require(not is_target or (max(counts["ours"]) <= 1 and share <= 0.005), "redrawn reads")

    def power(self):
        print_header("Planted changes: share found / share of calls that are false", "reads", "shift", "depth",
                     "planted", "ours", "mean size", *[f"DSS at {limit}" for limit in DSS_THRESHOLDS])
        for reads, shift, depth in [("redrawn", 0.4, 1), ("redrawn, noisy", 0.4, 1), ("redrawn, noisy", 0.2, 1),
                                    ("redrawn, noisy", 0.4, 0.1), ("real replicates", 0.4, 1)]:
            random, tallies, sizes = np.random.default_rng(1), {}, []
            is_real = reads == "real replicates"
            wobble = WOBBLE if "noisy" in reads else 0
            studies = self.real_pairs() if is_real else [self.bock.redrawn(random, wobble) for _ in self.seeds]
            changed = [study.with_changes(random, shift) for study in studies]
            thinned = [study.thinned(random, depth) for study, _ in changed]
            runs = self.analyse(thinned, len(studies) if is_real else 1)
            for (study, planted), (_, by_method) in zip(changed, runs):
                for method, calls in by_method.items():
                    true = [call for call in calls if any(matches(study, call, change) for change in planted)]
                    found = sum(any(matches(study, call, change) for call in true) for change in planted)
                    tallies.setdefault(method, Counter()).update(
                        planted=len(planted), found=found, calls=len(calls), false=len(calls) - len(true))
                    sizes += [abs(float(call["delta"])) for call in true if method == "ours"]
            rates = {method: (tally["found"] / tally["planted"], tally["false"] / max(tally["calls"], 1))
                     for method, tally in tallies.items()}
            ours, *dss = ["{:.0%} / {:.1%}".format(*rates[method]) if method in rates else ""
                          for method in ["ours", *DSS_THRESHOLDS]]
            print_row(reads, shift, f"{depth:.0%}", tallies["ours"]["planted"], ours, f"{np.mean(sizes):.2f}", *dss)
            if (shift, depth, is_real) == (0.4, 1, False):
                self.require(rates["ours"][0] >= 0.85 and rates["ours"][1] <= 0.1, f"power ({reads})")

    def levels(self):
        print_header("Levels against the truth (noisy reads, shifts of 0.4)", "cells", "error of observed level",
                     "error of estimate", "intervals that hold the truth")
        random = np.random.default_rng(1)
        unchanged = self.bock.redrawn(random, WOBBLE)
        study, planted = unchanged.with_changes(random, 0.4)
        names = list(study.parents)
        unshifted = np.tile(self.bock.pooled, (len(names), 1))
        truth = unshifted.copy()
        for change in planted:
            truth[[study.is_below(name, change.branch) for name in names], change.sites] += change.delta
        sites = sorted(self.analyse([study])[0][0], key=lambda site: (site["chrom"], int(site["start"])))
        level, estimate, lower, upper = (
            np.array([[site[f"{name}.{column}"].replace("NA", "nan") for site in sites] for name in names], float)
            for column in ["level", "estimate", "lower", "upper"])
        # Many pooled levels are exactly 0 or 1, which no interval with equal tails can hold.
        holds = (lower - 0.005 <= truth) & (truth <= upper + 0.005)
        for name, cells in [("with reads", ~np.isnan(level)), ("shifted", (truth != unshifted) & ~np.isnan(level)),
                            ("without reads", np.isnan(level))]:
            cells &= self.bock.total.sum(axis=0) >= 100  # elsewhere the pooled level is too coarse to be a likely truth
            errors = [np.sqrt(np.mean((values - truth)[cells] ** 2)) for values in (level, estimate)]
            print_row(name, *map(three_places, errors), f"{holds[cells].mean():.1%}")

    def real_pairs(self):
        return [self.bock.replicates_as_lineage(name) for name in dict.fromkeys(self.bock.cell_types)]


def main():
    parts = ["hidden", "null", "power", "levels"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    add_common_options(parser, seeds=3)
    parser.add_argument("--dss-unsmoothed", action="store_true",
                        help="run DSS without smoothing where there are replicates")
    benchmark = Benchmark(parser.parse_args())
    for part in benchmark.options.only:
        getattr(benchmark, part)()
    if benchmark.missed:
        sys.exit(f"Targets missed: {', '.join(benchmark.missed)}")


if __name__ == "__main__":
    main()
