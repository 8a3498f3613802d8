"""Arrow keys in the viewer, and the bytes that a link to a place fetches: served, and exported to plain nginx."""
import json
import subprocess
import tempfile
import time
from pathlib import Path

from harness import ROOT, Server, arguments, nginx, report


def browse(url):
    program = ROOT / "artifacts/bin/Benchmarks/release/PhyloEpi.Tracks.Benchmarks"
    return json.loads(subprocess.run([program, "viewer", url], stdout=subprocess.PIPE, check=True).stdout)


given = arguments(__doc__)
dataset = given.dataset
with Server(given.phyloepi, dataset.folder) as server:
    served = browse(f"http://{server.address}/{dataset.name}/")
with tempfile.TemporaryDirectory(dir=dataset.folder.parent) as folder:
    began = time.monotonic()
    export = [given.phyloepi, "export", dataset.folder, "--out", Path(folder, "site"), "--tracks", "changes,sites,rate"]
    subprocess.run(export, capture_output=True, check=True)
    seconds = time.monotonic() - began
    with nginx(f"include /etc/nginx/mime.types; server {{ listen 80; root {folder}; }}") as host:
        exported = browse(f"http://{host.address}/site/")
report({"sites": dataset.manifest["totals"]["sites"], "served": served, "exported": exported, "exportSeconds": seconds})
