"""Prints the observed levels in a dataset's most dynamic region, over gRPC. Needs grpcio and grpcio-tools.

    phyloepi demo &
    python3 examples/python/query_sites.py 127.0.0.1:8081 demo
"""
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import grpc

PROTOS = Path(__file__).resolve().parents[2] / "protos"


def compile_contract():
    """Returns the modules of messages and of services. A project of your own would compile them once."""
    with tempfile.TemporaryDirectory() as folder:
        options = [f"-I{PROTOS}", f"--python_out={folder}", f"--grpc_python_out={folder}"]
        subprocess.run([sys.executable, "-m", "grpc_tools.protoc", *options, "phyloepi/v1/tracks.proto"], check=True)
        sys.path.append(folder)
        from phyloepi.v1 import tracks_pb2, tracks_pb2_grpc
    return tracks_pb2, tracks_pb2_grpc


def main(address, dataset):
    messages, services = compile_contract()
    with grpc.insecure_channel(address) as channel:
        server = services.TrackServiceStub(channel)
        ranked = next(server.QueryRegions(messages.RegionsRequest(dataset=dataset, ranked=True, page_size=1)))
        if not ranked.regions:
            sys.exit(f"{dataset} has no regions.")
        top = ranked.regions[0]
        label = " (simulated data)" if ranked.simulated else ""
        print(f"{top.name}: {top.fast_sites} of {top.sites} CpGs are fast{label}")

        for number, page in enumerate(server.QuerySites(messages.SitesRequest(dataset=dataset, region=top.name))):
            if number == 0:
                print("chrom", "start", "category", *page.cell_types, sep="\t")
            for site in page.sites:
                levels = ("NA" if math.isnan(level) else f"{level:.2f}" for level in site.levels)
                print(site.chrom, site.start, site.category, *levels, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
