"""The server's own memory after sending every site, a ranked page of changes and some mixed load."""
import http.client
import time

from harness import Browsing, Server, arguments, get, report

given = arguments(__doc__, seconds=10)
with Server(given.phyloepi, given.dataset.folder) as server:
    samples = [server.own_mib()]
    lines = 0
    began = time.perf_counter()
    connection = http.client.HTTPConnection(server.address)
    connection.request("GET", f"{given.dataset.api}/sites.tsv")
    response = connection.getresponse()
    while piece := response.read(1 << 22):
        lines += piece.count(b"\n")
        samples.append(server.own_mib())
    download_seconds = time.perf_counter() - began
    assert lines - 1 == given.dataset.manifest["totals"]["sites"]
    get(connection, f"{given.dataset.api}/changes?ranked=true")
    with Browsing(server.address, [given.dataset]) as browsing:
        for _ in range(given.seconds):
            time.sleep(1)
            samples.append(server.own_mib())
memory = {"idleMiB": samples[0], "peakMiB": max(samples)}
report({"sites": lines - 1, "downloadSeconds": download_seconds, **memory, **browsing.figures()})
