"""Two servers on one folder behind nginx, as in docs/serving.md, with one stopped under load. No request may fail."""
import http.client
import sys
import time

from harness import ROOT, Browsing, Server, arguments, get, nginx, report


def answered_by(server):
    lines = get(http.client.HTTPConnection(server.address), "/metrics").decode().splitlines()
    return sum(int(line.split()[-1]) for line in lines if line.startswith("phyloepi_request_duration_seconds_count"))


given = arguments(__doc__, seconds=10)
documented = (ROOT / "docs/serving.md").read_text().split("```nginx\n")[1].split("```")[0]
with Server(given.phyloepi, given.dataset.folder) as first, Server(given.phyloepi, given.dataset.folder) as second:
    configuration = documented.replace("127.0.0.1:8080;", f"{first.address};")
    configuration = configuration.replace("127.0.0.1:8090;", f"{second.address};")
    with nginx(configuration) as proxy, Browsing(proxy.address, [given.dataset], "/tracks", threads=8) as browsing:
        time.sleep(given.seconds / 2)
        by_stopped = answered_by(first)
        exit_code = first.stop()
        time.sleep(given.seconds / 2)
    shares = {"byStoppedServer": by_stopped, "byOtherServer": answered_by(second)}
report({**browsing.figures(), **shares, "exitCodeOfStopped": exit_code})
sys.exit(bool(browsing.failures) or exit_code != 0)
