"""The peer of queries.py: reads a bigBed for some seconds, at the windows given as JSON on standard input."""
import itertools
import json
import sys
import time

import pyBigWig

big_bed = pyBigWig.open(sys.argv[1])
seconds = int(sys.argv[2])
windows = json.load(sys.stdin)
began = time.perf_counter()
cpu_before = time.process_time()
sites = 0
for queries, window in enumerate(itertools.cycle(windows), start=1):
    sites += len(big_bed.entries(*window) or [])
    if time.perf_counter() - began > seconds:
        break
print(json.dumps({
    "perSecond": queries / (time.perf_counter() - began),
    "sitesPerQuery": sites / queries,
    "cpuMicroseconds": 1e6 * (time.process_time() - cpu_before) / queries,
}))
