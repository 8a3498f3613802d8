"""Random 100 kb site queries over gRPC, beside pyBigWig reading the sites' bigBed in its own process."""
import json
import subprocess

from harness import HERE, Server, arguments, grpc_load, report

given = arguments(__doc__, seconds=10)
windows = list(given.dataset.windows(200_000))
with Server(given.phyloepi, given.dataset.folder) as server:
    ours = grpc_load(server, given.dataset, windows, given.seconds, in_flight=16)()
big_bed = given.dataset.folder / given.dataset.track("sites")["path"]
command = ["/usr/bin/python3", HERE / "pybigwig_queries.py", big_bed, str(given.seconds)]
peer = json.loads(subprocess.check_output(command, input=json.dumps(windows), text=True))
report({"phyloepi": ours, "pyBigWig": peer, "ratio": ours["perSecond"] / peer["perSecond"]})
