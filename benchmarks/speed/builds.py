"""Whole builds: beside gzip at paper size, and at the scale of whole genomes and large trees."""

import annotation
from measure import GIB, PAPER_SITES, Row, Run, Studies, median_of, run
from serving import footprint_of, viewer_of

GENOME_SITES = 28_000_000


def describe(build: Run) -> str:
    return f"{build.wall:.1f} s, {build.cpu:.0f} CPU s, {build.peak_bytes / GIB:.2f} GiB"


def within_memory(work: str, build: Run, gibibytes: float) -> Row:
    return Row(work, describe(build), "", "", f"{gibibytes} GiB", build.peak_bytes <= gibibytes * GIB)


def build(studies: Studies, repeats: int):
    calls = studies.paper_calls()
    files = list(calls.glob("*.cov.gz"))
    gzip = median_of(repeats, lambda: run("gzip", "-dc", *files, keep_output=False), lambda each: each.wall)
    targets = (("`build --paper-only`", ["--paper-only"], 1.3), ("`build` with both models", [], 3))
    for work, options, most in targets:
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
    met = per_site <= 1.25 and ours.peak_bytes <= 1.5 * GIB
    work = f"`build`, {sites:,} CpGs by 13 cell types"
    baseline = f"at paper size: {describe(paper)}"
    yield Row(work, describe(ours), baseline, f"{per_site:.2f}x the time per site", "1.25x; 1.5 GiB", met)
    yield from footprint_of(studies.timed)
    yield from viewer_of(studies.timed)
    options = annotation.options_for(studies.timed, studies.scratch / "mm9")
    annotated = run(*studies.build_command(calls, studies.timed), *options)
    yield within_memory("the same again, adding annotation", annotated, 1.5)


def tenfold(studies: Studies, _repeats: int):
    yield from scaled(studies, "tenfold", 10 * PAPER_SITES)


def genome(studies: Studies, _repeats: int):
    yield from scaled(studies, "genome", GENOME_SITES)


def wide_calls(studies: Studies):
    def subtree(node):
        children = [subtree(child) for child in range(3 * node + 1, min(3 * node + 4, 200))]
        return (f"({','.join(children)})" if children else "") + f"type{node}"

    tree = studies.scratch / "wide.nwk"
    tree.write_text(subtree(0) + ";")
    return studies.calls("wide", 1_000_000, "--tree", tree, "--replicates", 1)


def wide(studies: Studies, _repeats: int):
    yield within_memory("`build`, 1,000,000 CpGs by 200 cell types", studies.timed_build(wide_calls(studies)), 4)
    yield from footprint_of(studies.timed)


def manycore(studies: Studies, _repeats: int):
    """The runtime is told of 64 processors. That shows a large machine's memory, but not its speed."""
    genome_calls = studies.calls("genome", GENOME_SITES)
    for name, calls, gibibytes in (("genome", genome_calls, 1.5), ("wide", wide_calls(studies), 4)):
        ours = studies.timed_build(calls, prefix=["env", "DOTNET_PROCESSOR_COUNT=64"])
        yield within_memory(f"{name}, as on 64 processors", ours, gibibytes)
