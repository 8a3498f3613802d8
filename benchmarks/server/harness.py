"""What the server's measurements share. Each takes a dataset and the path of phyloepi, and prints JSON. Linux only."""
import argparse
import contextlib
import http.client
import json
import os
import random
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from urllib.parse import quote, urlsplit

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def arguments(description, seconds=None):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("dataset", type=lambda folder: Dataset(Path(folder).resolve()))
    parser.add_argument("phyloepi")
    if seconds:
        parser.add_argument("--seconds", type=int, default=seconds)
    return parser.parse_args()


def report(figures):
    print(json.dumps(figures, indent=2))


class Dataset:
    def __init__(self, folder):
        self.folder = folder
        self.name = folder.name
        self.manifest = json.loads((folder / "manifest.json").read_text())
        self.api = f"/v1/datasets/{quote(self.name)}"

    def track(self, name):
        return next(track for track in self.manifest["tracks"] if track["id"] == name)

    def windows(self, count, length=100_000):
        """Seeded (chrom, start, end), uniform over the chromosomes that have sites."""
        draw = random.Random(1)
        usable = [one for one in self.manifest["chromosomes"] if one["shards"] and one["length"] > length]
        for chromosome in draw.choices(usable, [one["length"] for one in usable], k=count):
            start = draw.randrange(chromosome["length"] - length)
            yield chromosome["name"], start, start + length


class Process:
    """A process of ours that is stopped at the end of a `with`."""

    def __init__(self, command):
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.process.terminate()
        return self.process.wait()

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def own_mib(self):
        """Resident memory without the mapped files of the program itself."""
        status = dict(line.split(":") for line in Path(f"/proc/{self.process.pid}/status").read_text().splitlines())
        return int(status["RssAnon"].split()[0]) / 1024


class Server(Process):
    def __init__(self, phyloepi, *folders):
        super().__init__([phyloepi, "serve", *folders, "--port", "0", "--grpc-port", "0"])
        self.address = urlsplit(self.process.stdout.readline().split()[-1]).netloc
        self.grpc_address = next(line.split()[-1] for line in self.process.stdout if line.split()[0] == "gRPC")


@contextlib.contextmanager
def nginx(http_block):
    """One worker on a free port, which replaces `listen 80;`. Yields the process, with its address."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    with tempfile.TemporaryDirectory() as scratch:
        modules = "client_body proxy fastcgi uwsgi scgi".split()
        paths = "".join(f"{module}_temp_path {scratch}/{module};" for module in modules)
        block = http_block.replace("listen 80;", f"listen {address};")
        configuration = Path(scratch, "nginx.conf")
        configuration.write_text(
            f"daemon off; master_process off; pid {scratch}/pid; events {{}} "
            f"http {{ access_log off; {paths} {block} }}")
        program = shutil.which("nginx") or "/usr/sbin/nginx"
        with Process([program, "-e", f"{scratch}/errors", "-c", configuration]) as proxy:
            while not Path(scratch, "pid").exists():
                if proxy.process.poll() is not None:
                    sys.exit("nginx did not start.")
                time.sleep(0.02)
            proxy.address = address
            yield proxy


def get(connection, path, headers=None):
    connection.request("GET", path, headers=headers or {})
    response = connection.getresponse()
    body = response.read()
    if response.status not in (200, 206):
        raise http.client.HTTPException(f"{response.status} for {path}: {body[:200]}")
    return body


def grpc_load(server, dataset, windows, seconds, in_flight):
    """Starts GrpcLoad, which warms up for `seconds` and measures for as long. The function returned awaits it."""
    regions = tempfile.NamedTemporaryFile("w")
    regions.writelines(f"{chrom}:{start + 1}-{end}\n" for chrom, start, end in windows)
    regions.flush()
    program = ROOT / "artifacts/bin/GrpcLoad/release/PhyloEpi.Tracks.GrpcLoad"
    if not program.exists():
        subprocess.run(["dotnet", "build", "-c", "Release", HERE / "GrpcLoad"], stdout=sys.stderr, check=True)
    options = [server.grpc_address, dataset.name, regions.name, seconds, in_flight, server.process.pid]
    client = subprocess.Popen([program, *map(str, options)], stdout=subprocess.PIPE)

    def figures():
        with regions:
            output = client.communicate()[0]
        return json.loads(output) if client.returncode == 0 else sys.exit("A gRPC call failed.")
    return figures


class Browsing:
    """Threads that ask for a mix of everything over HTTP during a `with`, and count what fails."""

    def __init__(self, address, datasets, prefix="", threads=4):
        self.address = address
        self.datasets = datasets
        self.prefix = prefix
        self.answered = [0] * threads
        self.failures = []
        self.done = threading.Event()
        self.threads = [threading.Thread(target=self.browse, args=[number]) for number in range(threads)]

    def __enter__(self):
        for thread in self.threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self.done.set()
        for thread in self.threads:
            thread.join()

    def figures(self):
        return {"requests": sum(self.answered), "failed": len(self.failures), "firstFailures": self.failures[:3]}

    def browse(self, number):
        draw = random.Random(number)
        connection = http.client.HTTPConnection(self.address, timeout=60)
        places = [(dataset, window) for dataset in self.datasets for window in dataset.windows(5000)]
        while not self.done.is_set():
            dataset, (chrom, start, end) = draw.choice(places)
            place = f"chrom={chrom}&start={start}&end={end}"
            folder = f"/{quote(dataset.name)}"
            try:
                hub = self.ask(connection, f"{folder}/hub.txt").decode()
                files = [line.split()[1] for line in hub.splitlines() if line.startswith("bigDataUrl")]
                self.ask(connection, f"{folder}/{draw.choice(files)}", {"Range": "bytes=0-65535"})
                for route in ["sites", "sites.tsv", "regions", "tracks/rate.bedgraph", "tracks/rate/summary"]:
                    self.ask(connection, f"{dataset.api}/{route}?{place}")
                self.ask(connection, f"{dataset.api}/regions?{place}&maxGap={draw.randrange(2, 100)}")
                self.ask(connection, f"/getData/track?genome={quote(dataset.name)}&track=sites&{place}")
                self.answered[number] += 9
            except (http.client.HTTPException, OSError) as error:
                self.failures.append(repr(error))
                connection.close()

    def ask(self, connection, path, headers=None):
        return get(connection, self.prefix + path, headers)
