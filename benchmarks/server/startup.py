"""From starting `phyloepi serve` to the answer to a first site query, five times, with the files in the page cache."""
import http.client
import json
import statistics
import time

from harness import Server, arguments, get, report

given = arguments(__doc__)
dataset = given.dataset
seconds = []
cpu_seconds = []
for _ in range(5):
    began = time.perf_counter()
    with Server(given.phyloepi, dataset.folder) as server:
        connection = http.client.HTTPConnection(server.address)
        page = get(connection, f"{dataset.api}/sites?region={dataset.manifest['defaultPosition']}")
        seconds.append(time.perf_counter() - began)
        cpu_seconds.append(server.cpu_seconds())
        assert json.loads(page)["sites"]
report({
    "sites": dataset.manifest["totals"]["sites"],
    "medianSeconds": statistics.median(seconds),
    "longestSeconds": max(seconds),
    "medianCpuSeconds": statistics.median(cpu_seconds),
})
