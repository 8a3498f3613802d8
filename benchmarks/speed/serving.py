"""The server, by the scripts of benchmarks/server."""

import sys

from measure import PHYLOEPI, ROOT, Row, Studies, median, run


def figures(script: str, dataset):
    return run(sys.executable, ROOT / f"benchmarks/server/{script}.py", dataset, PHYLOEPI).json()


def middle_run(script: str, dataset, repeats: int):
    """The run with the median ratio, and that ratio with its spread, which is wide on a shared host."""
    runs = [figures(script, dataset) for _ in range(repeats)]
    if any(found["phyloepi"].get("failed") for found in runs):
        sys.exit(f"A request of {script}.py failed.")
    middle = median(runs, lambda found: -found["ratio"])
    ratios = [found["ratio"] for found in runs]
    return middle, f"{middle['ratio']:.2f}x ({min(ratios):.2f} to {max(ratios):.2f})"


def rate(found) -> str:
    return f"{found['perSecond']:,.0f}/s, {found['cpuMicroseconds']:.0f} CPU µs each"


def ranges(studies: Studies, repeats: int):
    found, spread = middle_run("ranges", studies.paper_dataset(), repeats)
    peer = f"nginx: {rate(found['nginx'])}"
    yield Row("64 KiB range requests", rate(found["phyloepi"]), peer, spread, "0.5x", found["ratio"] >= 0.5)


def queries(studies: Studies, repeats: int):
    found, spread = middle_run("queries", studies.paper_dataset(), repeats)
    ours = found["phyloepi"]
    yield Row(
        "100 kb site queries over gRPC",
        f"{ours['perSecond']:,.0f}/s, 99% within {ours['p99Ms']:.1f} ms; "
        f"{ours['serverCpuMicroseconds']:.0f} CPU µs each in the server, "
        f"{ours['clientCpuMicroseconds']:.0f} in the client",
        f"pyBigWig: {rate(found['pyBigWig'])}",
        spread,
        "1x; 10 ms",
        found["ratio"] >= 1 and ours["p99Ms"] < 10,
    )


def footprint_of(dataset):
    start = figures("startup", dataset)
    memory = figures("memory", dataset)
    seconds = start["medianSeconds"]
    sites = f"{start['sites']:,} CpGs"
    yield Row(f"start to first answer, {sites}", f"{seconds:.2f} s", "", "", "0.3 s", seconds < 0.3)
    yield Row(f"the server's own memory, {sites}", f"{memory['peakMiB']:.0f} MiB", "", "", "", None)


def footprint(studies: Studies, _repeats: int):
    yield from footprint_of(studies.paper_dataset())


def viewer_of(dataset):
    found = figures("viewer", dataset)
    sites = f"{found['sites']:,} CpGs"
    for way in ("served", "exported"):
        median, longest = found[way]["medianMilliseconds"], found[way]["longestMilliseconds"]
        steps = f"{median:.0f} ms, at most {longest:.0f}"
        yield Row(f"a step to the next change, {way}, {sites}", steps, "", "", "200 ms", longest < 200)
    megabytes = found["exported"]["placeBytes"] / 1e6
    yield Row(f"opening a place, exported, {sites}", f"{megabytes:.2f} MB", "", "", "2 MB", megabytes < 2)
    yield Row(f"`export` with three tracks, {sites}", f"{found['exportSeconds']:.0f} s", "", "", "", None)


def viewer(studies: Studies, _repeats: int):
    yield from viewer_of(studies.paper_dataset())


def endurance(studies: Studies, _repeats: int):
    soak = figures("soak", studies.paper_dataset())
    failover = figures("failover", studies.paper_dataset())
    memory = ", ".join(map(str, soak["peakMiBInEachSixth"]))
    ours = f"{soak['failed']} of {soak['requests']:,} HTTP requests and no gRPC call failed; MiB in each 10 s: {memory}"
    yield Row("60 s of mixed load, with a rebuild", ours, "", "", "no error", not soak["failed"])
    ours = f"{failover['failed']} of {failover['requests']:,} failed"
    yield Row("two servers behind nginx, one stopped", ours, "", "", "no error", not failover["failed"])
