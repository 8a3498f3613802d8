"""Whole builds: beside gzip at paper size, and at the scale of whole genomes and large trees."""

import annotation
from measure import GIB, PAPER_SITES, Row, Run, Studies, median_of, run
from serving import footprint_of


def describe(build: Run) -> str:
    return f"{build.wall:.1f} s, {build.cpu:.0f} CPU s, {build.peak_bytes / GIB:.2f} GiB"


def build(studies: Studies, repeats: int):
    calls = studies.paper_calls()
    gzip = median_of(repeats, lambda: run("gzip", "-dc", *calls.glob("*.cov.gz"), keep_output=False), lambda each: each.wall)
    for work, options, most in (("`build --paper-only`", ["--paper-only"], 2), ("`build` with both models", [], 6)):
        ours = median_of(repeats, lambda: studies.timed_build(calls, *options), lambda each: each.wall)
        ratio = ours.wall / gzip.wall
        met = ratio <= most and ours.peak_bytes <= 1.5 * GIB
        peer = f"`gzip -dc`: {gzip.wall:.1f} s, {gzip.cpu:.1f} CPU s"
        yield Row(work, describe(ours), peer, f"{ratio:.2f}x", f"{most}x; 1.5 GiB", met)


def scaled(studies: Studies, name: str, sites: int):
    paper = studies.timed_build(studies.paper_calls())
    calls = studies.calls(name, sites)
    ours = studies.timed_build(calls)
    per_site = ours.wall / sites / (paper.wall / PAPER_SITES)
    met = per_site <= 1.25 and ours.peak_bytes <= 4 * GIB
    work, baseline = f"`build`, {sites:,} CpGs by 13 cell types", f"at paper size: {describe(paper)}"
    yield Row(work, describe(ours), baseline, f"{per_site:.2f}x the time per site", "1.25x; 4 GiB", met)
    yield from footprint_of(studies.timed)
    again = run(*studies.build_command(calls, studies.timed), *annotation.options_for(studies.timed, studies.scratch / "mm9"))
    yield Row("the same build again, with annotation", describe(again), "", "", "4 GiB", again.peak_bytes <= 4 * GIB)


def tenfold(studies: Studies, _repeats: int):
    yield from scaled(studies, "tenfold", 10 * PAPER_SITES)


def genome(studies: Studies, _repeats: int):
    yield from scaled(studies, "genome", 28_000_000)


def wide(studies: Studies, _repeats: int):
    def subtree(node):
        children = [subtree(child) for child in range(3 * node + 1, min(3 * node + 4, 200))]
        return (f"({','.join(children)})" if children else "") + f"type{node}"

    tree = studies.scratch / "wide.nwk"
    tree.write_text(subtree(0) + ";")
    ours = studies.timed_build(studies.calls("wide", 1_000_000, "--tree", tree, "--replicates", 1))
    yield Row("`build`, 1,000,000 CpGs by 200 cell types", describe(ours), "", "", "4 GiB", ours.peak_bytes <= 4 * GIB)
