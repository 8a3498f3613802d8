"""Prints what pyBigWig reads from each file on the listed chromosomes: every item, and a zoom summary."""

import sys

import pyBigWig

chromosomes, *paths = sys.argv[1:]
for path in paths:
    track = pyBigWig.open(path)
    for chrom in chromosomes.split(","):
        length = track.chroms(chrom)
        items = track.intervals(chrom) if track.isBigWig() else track.entries(chrom, 0, length)
        for start, end, value in items or ():
            print(path, "item", chrom, start, end, value, sep="\t")
        if items and track.isBigWig():
            summary = (track.stats(chrom, type=kind, exact=False)[0] for kind in ("mean", "min", "max"))
            print(path, "zoom", chrom, 0, length, *summary, sep="\t")
