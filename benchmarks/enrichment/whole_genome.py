"""Enrichment as general tools test it: against all bases of the genome, or all genes."""

import gzip

import numpy as np
from scipy import sparse, stats

UPSTREAM, DOWNSTREAM, REACH = 5000, 1000, 1_000_000
SET_GENES = range(5, 2001)


def rows_in(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as text:
        return [line.rstrip("\n").split("\t") for line in text if not line.startswith("#")]


class WholeGenome:
    """Positions count through all chromosomes, one after another."""

    def __init__(self, sizes, genes, sets, islands):
        self.lengths = {chrom: int(length) for chrom, length in rows_in(sizes)}
        self.offsets = dict(zip(self.lengths, np.cumsum([0, *self.lengths.values()])))
        self.bases = sum(self.lengths.values())
        self.islands = np.array([(self.offsets[chrom] + int(start), self.offsets[chrom] + int(end))
                                 for _, chrom, start, end, *_ in rows_in(islands) if chrom in self.offsets])

        symbols, domains = zip(*self.domains(rows_in(genes)))
        self.starts, self.ends = np.array(domains).T
        numbers = {symbol.upper(): number for number, symbol in enumerate(symbols)}
        members = [sorted({numbers[symbol] for symbol in row[2:] if symbol in numbers}) for row in rows_in(sets)]
        members = [own for own in members if len(own) in SET_GENES]
        self.members = sparse.csr_matrix(
            (np.ones(sum(map(len, members))), np.concatenate(members), np.cumsum([0, *map(len, members)])),
            shape=(len(members), len(symbols)))
        self.shares = np.array([self.covered(own) for own in members]) / self.bases

    def domains(self, genes):
        """GREAT's basal plus extension."""
        for chrom, length in self.lengths.items():
            own = sorted((int(start), strand, symbol) for _, on, start, strand, symbol in genes if on == chrom)
            basal = [(start - UPSTREAM, start + DOWNSTREAM) if strand == "+" else (start - DOWNSTREAM, start + UPSTREAM)
                     for start, strand, _ in own]
            for (start, _, symbol), (low, high), (_, before), (after, _) in zip(
                    own, basal, [(0, 0), *basal], [*basal[1:], (length, length)]):
                low, high = min(low, max(before, start - REACH)), max(high, min(after, start + REACH))
                yield symbol, (self.offsets[chrom] + max(0, low), self.offsets[chrom] + min(length, high))

    def covered(self, genes):
        order = np.argsort(self.starts[genes])
        starts, ends = self.starts[genes][order], np.maximum.accumulate(self.ends[genes][order])
        return (ends - np.maximum(starts, np.r_[0, ends[:-1]])).sum()

    def least_q_values(self, changes):
        middles = np.array([self.offsets[row["chrom"]] + (int(row["start"]) + int(row["end"])) // 2 for row in changes])
        in_domain = (self.starts[:, None] <= middles) & (middles < self.ends[:, None])
        by_regions = stats.binom.sf((self.members @ in_domain > 0).sum(axis=1) - 1, len(middles), self.shares)
        is_hit = in_domain.any(axis=1)
        by_genes = stats.hypergeom.sf(self.members @ is_hit - 1, len(is_hit), self.members.getnnz(axis=1), is_hit.sum())
        in_islands = ((self.islands[:, :1] <= middles) & (middles < self.islands[:, 1:])).any(axis=0).sum()
        island_share = np.diff(self.islands).sum() / self.bases
        return {
            "all bases: gene sets, GREAT's binomial": least_q_value(by_regions),
            "all genes: gene sets, hypergeometric": least_q_value(by_genes),
            "all bases: islands": stats.binom.sf(in_islands - 1, len(middles), island_share),
        }


def least_q_value(p_values):
    return (np.sort(p_values) * len(p_values) / np.arange(1, len(p_values) + 1)).min()
