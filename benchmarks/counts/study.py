"""A study's reads as arrays, and the ways in which the benchmark alters them."""

import csv
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

REGION_SITES = (5, 10)
REGION_GAP = 100
REGION_DEPTH = 10


@dataclass(frozen=True)
class Planted:
    sites: slice
    branch: str
    delta: float


@dataclass(frozen=True)
class Study:
    parents: dict  # by cell type; None for the root
    cell_types: list  # by sample
    chroms: np.ndarray
    starts: np.ndarray  # 0-based
    methylated: np.ndarray  # by sample and site
    total: np.ndarray

    @staticmethod
    def read(folder):
        """Reads a folder of Bismark coverage files with its samples.tsv and lineage.nwk."""
        with open(folder / "samples.tsv") as sheet:
            samples = list(csv.DictReader(sheet, delimiter="\t"))
        calls = [
            {(chrom, int(position) - 1): (int(meth), int(meth) + int(unmeth))
             for chrom, position, _, _, meth, unmeth in np.loadtxt(folder / sample["file"], dtype=str)}
            for sample in samples
        ]
        sites = sorted(set().union(*calls))
        counts = np.array([[sample.get(site, (0, 0)) for site in sites] for sample in calls])
        chroms, starts = map(np.array, zip(*sites))
        parents = parse_newick((folder / "lineage.nwk").read_text())
        cell_types = [sample["cell_type"] for sample in samples]
        return Study(parents, cell_types, chroms, starts, counts[..., 0], counts[..., 1])

    def write(self, folder: Path):
        folder.mkdir()
        for sample, (methylated, total) in enumerate(zip(self.methylated, self.total)):
            (folder / f"{sample}.cov").write_text("".join(
                f"{chrom}\t{start + 1}\t{start + 1}\t{100 * meth / depth:.4f}\t{meth}\t{depth - meth}\n"
                for chrom, start, meth, depth in zip(self.chroms, self.starts, methylated, total) if depth))
        (folder / "samples.tsv").write_text(
            "cell_type\tfile\n" + "".join(f"{name}\t{sample}.cov\n" for sample, name in enumerate(self.cell_types)))
        (folder / "tree.tsv").write_text(
            "parent\tchild\n" + "".join(f"{self.parents[branch]}\t{branch}\n" for branch in self.branches))

    @property
    def branches(self):
        return [name for name, parent in self.parents.items() if parent]

    @property
    def pooled(self):
        return self.methylated.sum(axis=0) / np.maximum(self.total.sum(axis=0), 1)

    @property
    def gaps(self):
        """The distance from the site before."""
        return np.r_[np.inf, np.where(self.chroms[1:] == self.chroms[:-1], np.diff(self.starts), np.inf)]

    def is_below(self, cell_type, branch):
        return cell_type is not None and (cell_type == branch or self.is_below(self.parents[cell_type], branch))

    def replicates_as_lineage(self, cell_type):
        """A real null: one replicate poses as the parent of the other."""
        rows = [sample for sample, name in enumerate(self.cell_types) if name == cell_type]
        return replace(self, parents={"A": None, "B": "A"}, cell_types=["A", "B"],
                       methylated=self.methylated[rows], total=self.total[rows])

    def redrawn(self, random, wobble=0.0):
        """Reads drawn from each site's pooled level.

        With wobble, each sample's level strays by errors of that size in arcsin sqrt(level). They are correlated over
        100 bp and heavy-tailed (Student's t, 5 degrees of freedom, by cluster), unlike those of the model's own null.
        """
        errors = random.normal(size=self.total.shape)
        decays = np.exp(-self.gaps / 100)
        for site in range(1, len(decays)):
            errors[:, site] = decays[site] * errors[:, site - 1] + np.sqrt(1 - decays[site] ** 2) * errors[:, site]
        errors *= np.sqrt(3 / random.chisquare(5, self.total.shape))[:, np.cumsum(self.gaps > 500) - 1]
        levels = np.sin(np.arcsin(np.sqrt(self.pooled)) + wobble * errors) ** 2
        return replace(self, methylated=random.binomial(self.total, levels))

    def thinned(self, random, share):
        methylated = random.binomial(self.methylated, share)
        unmethylated = random.binomial(self.total - self.methylated, share)
        return replace(self, methylated=methylated, total=methylated + unmethylated)

    def with_changes(self, random, shift):
        """Shifts the level below a random branch in a third of the eligible regions, by flipping reads."""
        methylated, pooled, planted = self.methylated.copy(), self.pooled, []
        for sites in self.eligible_regions(random):
            room = {shift: 1 - pooled[sites], -shift: pooled[sites]}
            possible = [delta for delta in room if room[delta].min() >= shift]
            if possible and random.random() < 1 / 3:
                change = Planted(sites, random.choice(self.branches), random.choice(possible))
                planted.append(change)
                for sample, cell_type in enumerate(self.cell_types):
                    if self.is_below(cell_type, change.branch):
                        before = methylated[sample, sites]
                        flippable = self.total[sample, sites] - before if change.delta > 0 else before
                        before += int(np.sign(change.delta)) * random.binomial(flippable, shift / room[change.delta])
        return replace(self, methylated=methylated), planted

    def eligible_regions(self, random):
        """The first 5 to 10 sites of each run that are close together and have ten reads a sample on average."""
        deep = self.total.mean(axis=0) >= REGION_DEPTH
        joined = deep & np.r_[False, deep[:-1]] & (self.gaps <= REGION_GAP)
        firsts = np.flatnonzero(~joined)
        for first, end in zip(firsts, np.r_[firsts[1:], len(deep)]):
            if end - first >= REGION_SITES[0]:
                yield slice(first, min(end, first + random.integers(*REGION_SITES, endpoint=True)))


def parse_newick(text):
    # Read backwards, a node's name comes before its children.
    parents, path, name = {}, [None], None
    for token in reversed(re.findall(r"[()]|\w+", text)):
        if token == ")":
            path.append(name)
        elif token == "(":
            path.pop()
        else:
            name = token
            parents[name] = path[-1]
    return parents
