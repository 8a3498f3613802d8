"""The fit beside IQ-TREE, and the bigWig writer beside pyBigWig."""

import time

import numpy
import pyBigWig
from measure import PIECES, Row, Studies, median_of, run


def fit(studies: Studies, repeats: int):
    alignment = studies.scratch / "states.fasta"
    tips = studies.scratch / "tips.nwk"
    tips.write_text(run(PIECES, "export-states", studies.paper_dataset(), alignment).json()["tipTree"])
    tree = studies.paper_calls() / "lineage.nwk"
    ours = median_of(repeats, lambda: run(PIECES, "fit", tree, alignment), lambda each: each.cpu)
    if not ours.json()["converged"]:
        raise SystemExit("The fit did not converge.")
    model = ["-st", "MORPH", "-m", "GTRX+FO+I+G3", "--no-opt-gamma-inv"]
    peer = run("iqtree2", "-s", alignment, "-te", tips, *model, "-T", 1, "-seed", 1, "-redo", "-quiet")
    ratio = peer.cpu / ours.cpu
    yield Row(
        f"the fit, {ours.json()['patterns']:,} patterns",
        f"{ours.cpu:.2f} CPU s",
        f"IQ-TREE: {peer.cpu:.0f} CPU s",
        f"{ratio:.0f}x less",
        "100x less",
        ratio >= 100,
    )


def bigwig(studies: Studies, repeats: int):
    levels, our_file, peer_file = (studies.scratch / name for name in ("levels.bedGraph", "ours.bw", "peer.bw"))
    sizes = run(PIECES, "export-levels", studies.paper_dataset(), levels).json()
    ours = median_of(repeats, lambda: run(PIECES, "bigwig", levels, our_file).json(), lambda each: each["cpu"])
    rows = numpy.loadtxt(levels, dtype=[("chrom", "U8"), ("start", "i8"), ("end", "i8"), ("value", "f8")])
    by_chromosome = [(name, rows[rows["chrom"] == name]) for name in sizes]
    columns = [(name, own["start"].tolist(), own["value"].tolist()) for name, own in by_chromosome if len(own)]

    def write_with_peer():
        started = time.process_time()
        file = pyBigWig.open(str(peer_file), "w")
        file.addHeader(list(sizes.items()))
        for name, starts, values in columns:
            file.addEntries(name, starts, values=values, span=2)
        file.close()
        return time.process_time() - started

    peer_cpu = median_of(repeats, write_with_peer, float)
    if pyBigWig.open(str(our_file)).intervals("chr7") != pyBigWig.open(str(peer_file)).intervals("chr7"):
        raise SystemExit("The two bigWig files differ.")
    ratio = peer_cpu / ours["cpu"]
    megabytes = our_file.stat().st_size / 1e6
    yield Row(
        f"writing a bigWig of {ours['sites']:,} CpGs",
        f"{ours['cpu']:.2f} CPU s, {megabytes:.1f} MB",
        f"pyBigWig: {peer_cpu:.1f} CPU s, {peer_file.stat().st_size / 1e6:.0f} MB",
        f"{ratio:.0f}x less",
        "10x less; 20 MB",
        ratio >= 10 and megabytes <= 20,
    )
