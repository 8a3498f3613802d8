"""Random 64 KiB ranges of the sites' bigBed, by wrk with 32 connections, from phyloepi and from one nginx worker."""
import json
import subprocess
from urllib.parse import quote

from harness import HERE, Server, arguments, nginx, report


def measure(server, path, size, seconds):
    url = f"http://{server.address}{path}"
    command = ["wrk", "-t1", "-c32", f"-d{seconds}s", "-s", HERE / "ranges.lua", url, "--", str(size)]
    # The first run only warms up.
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    before = server.cpu_seconds()
    run = json.loads(subprocess.check_output(command, text=True).splitlines()[-1])
    return {
        "perSecond": run["requests"] / run["seconds"],
        "failed": run["failed"],
        "bytesPerReply": run["bytes"] / run["requests"],
        "cpuMicroseconds": 1e6 * (server.cpu_seconds() - before) / run["requests"],
    }


given = arguments(__doc__, seconds=10)
track = given.dataset.track("sites")
with Server(given.phyloepi, given.dataset.folder) as ours:
    path = f"/{quote(given.dataset.name)}/{track['path']}"
    figures = {"phyloepi": measure(ours, path, track["bytes"], given.seconds)}
# Without tcp_nopush, which on the loopback makes nginx about three times slower.
tuning = "sendfile on; keepalive_requests 1000000;"
with nginx(f'{tuning} server {{ listen 80; root "{given.dataset.folder}"; }}') as peer:
    figures["nginx"] = measure(peer, f"/{track['path']}", track["bytes"], given.seconds)
report({**figures, "ratio": figures["phyloepi"]["perSecond"] / figures["nginx"]["perSecond"]})
