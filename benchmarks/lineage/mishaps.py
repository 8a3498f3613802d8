"""Plants swaps, mixtures and failed conversion in bock2012, and counts what `phyloepi check` flags."""

import itertools
import re
from collections import Counter

import numpy as np

import programs

CLADES = [["HSC", "MPP1", "MPP2", "CMP"], ["GMP", "MONO", "GRAN"], ["MEP", "ERY"], ["CLP", "CD4", "CD8", "BCELL"]]
CELL_TYPES = [name for clade in CLADES for name in clade]
LEAVES = ["MONO", "GRAN", "ERY", "CD4", "CD8", "BCELL"]
SHARE = 0.3
UNCONVERTED = 0.05


def file_of(sample):
    return programs.BOCK / f"{sample}.cov.gz"


def flagged_in(sheet, tree):
    study = ["--samples", sheet, "--tree", tree, "--genome", "mm9"]
    output = programs.run(programs.PHYLOEPI, "check", *study, "--threads", 1)
    return dict(re.findall(r"(\w+) \(.*\) has the flag '(\w+)'", output))


def flags(folder, replaced):
    """The flags by sample. Files are linked under numbers, so that their names give nothing away."""
    samples = []
    for number, (cell_type, replicate) in enumerate(itertools.product(CELL_TYPES, (1, 2))):
        sample = f"{cell_type}_{replicate}"
        link = folder / f"{number}.cov"
        link.unlink(missing_ok=True)
        link.symlink_to(replaced.get(sample, file_of(sample)))
        samples.append((cell_type, link))
    return flagged_in(programs.write_sheet(folder / "sheet.tsv", samples), programs.BOCK / "lineage.nwk")


def outcome(flagged, culprits, word):
    if not flagged:
        return "not flagged"
    if any(flagged.get(sample) != word for sample in culprits):
        return "flagged otherwise"
    return "flagged alone" if len(flagged) == len(culprits) else "flagged with others"


def report(outcomes):
    for name, count in Counter(outcomes.values()).most_common():
        cases = [case for case, result in outcomes.items() if result == name != "flagged alone"]
        print(f"{name}\t{count} of {len(outcomes)}", " ".join(cases), sep="\t")


def swaps(folder):
    print("untouched:", flags(folder, {}) or "no flag")
    outcomes = {}
    for one, other in itertools.combinations([f"{name}_1" for name in CELL_TYPES], 2):
        flagged = flags(folder, {one: file_of(other), other: file_of(one)})
        outcomes[f"{one}/{other}"] = outcome(flagged, [one, other], "swapped")
    report(outcomes)


def alter(sample, path, change):
    """Writes the sample with other methylated and unmethylated reads at each site."""
    with open(path, "w") as altered:
        for (chromosome, position), reads in programs.read_calls(file_of(sample)).items():
            reads = change((chromosome, position), reads)
            print(chromosome, position, position, 100 * reads[0] / sum(reads), *reads, sep="\t", file=altered)
    return path


def mix(sample, source, path):
    """Replaces each read, by chance, with one drawn at the source's level."""
    random = np.random.default_rng(1)
    foreign = programs.read_calls(file_of(source))

    def mixed(site, reads):
        if site not in foreign:
            return reads
        kept = random.binomial(reads, 1 - SHARE)
        return kept + random.multinomial(sum(reads) - sum(kept), np.divide(foreign[site], sum(foreign[site])))

    return alter(sample, path, mixed)


def mixtures(folder):
    outcomes = {}
    for number, (one, other) in enumerate(itertools.permutations(LEAVES, 2)):
        if not any(one in clade and other in clade for clade in CLADES):
            sample = f"{one}_{1 + number % 2}"
            flagged = flags(folder, {sample: mix(sample, f"{other}_1", folder / "mixed.cov")})
            outcomes[f"{sample}+{other}"] = outcome(flagged, [sample], "mixed")
    report(outcomes)


def conversion(folder):
    random = np.random.default_rng(1)

    def unconverted(_, reads):
        failed = random.binomial(reads[1], UNCONVERTED)
        return reads[0] + failed, reads[1] - failed

    outcomes = {}
    for sample in [f"{name}_1" for name in CELL_TYPES]:
        flagged = flags(folder, {sample: alter(sample, folder / "unconverted.cov", unconverted)})
        outcomes[sample] = outcome(flagged, [sample], "conversion")
    report(outcomes)
