"""Mixed HTTP and gRPC load on the dataset and on a small one that is rebuilt in the middle. No request may fail."""
import http.client
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import Browsing, Dataset, Server, arguments, get, grpc_load, report


def build(*options):
    inputs = ["--samples", study / "samples.tsv", "--tree", study / "lineage.nwk", "--genome", "mm9", "--paper-only"]
    return subprocess.Popen([given.phyloepi, "build", *inputs, "--out", folder, *options], **QUIET)


QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
given = arguments(__doc__, seconds=60)
with tempfile.TemporaryDirectory() as scratch:
    study = Path(scratch, "study")
    folder = Path(scratch, "rebuilt")
    subprocess.run([given.phyloepi, "simulate", "--sites", "50000", "--out", study], check=True, **QUIET)
    assert build().wait() == 0
    small = Dataset(folder)
    samples = []
    with Server(given.phyloepi, given.dataset.folder, folder) as server:
        datasets = [given.dataset, small]
        calls = [grpc_load(server, one, one.windows(50_000), given.seconds // 2, in_flight=2) for one in datasets]
        with Browsing(server.address, datasets) as browsing:
            for second in range(given.seconds):
                if second == given.seconds // 3:
                    rebuild = build("--min-depth", "5")
                time.sleep(1)
                samples.append(server.own_mib())
            served = json.loads(get(http.client.HTTPConnection(server.address), small.api))["buildId"]
        grpc_per_second = sum(figures()["perSecond"] for figures in calls)
        assert rebuild.wait() == 0

sixth = len(samples) // 6
picked_up = served != small.manifest["buildId"]
report({
    **browsing.figures(),
    "grpcPerSecond": grpc_per_second,
    "rebuildPickedUpUnderLoad": picked_up,
    "peakMiBInEachSixth": [round(max(samples[part * sixth:(part + 1) * sixth])) for part in range(6)],
})
sys.exit(bool(browsing.failures) or not picked_up)
