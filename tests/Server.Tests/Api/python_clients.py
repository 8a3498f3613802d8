"""Prints the starts of the sites in each interval of a BED file, as python3-grpcio and pyBigWig find them."""
import json
import sys

import grpc
import pyBigWig

sys.path.append("examples/python")
from query_sites import compile_contract  # noqa: E402

address, big_bed_path, bed_path = sys.argv[1:]
messages, services = compile_contract()
server = services.TrackServiceStub(grpc.insecure_channel(address))
big_bed = pyBigWig.open(big_bed_path)
answers = {"grpc": [], "bigBed": []}
with open(bed_path) as bed:
    for chrom, start, end in map(str.split, bed):
        pages = server.QuerySites(messages.SitesRequest(dataset="toy", region=f"{chrom}:{int(start) + 1}-{end}"))
        answers["grpc"].append([site.start for page in pages for site in page.sites])
        entries = big_bed.entries(chrom, int(start), int(end)) if chrom in big_bed.chroms() else None
        answers["bigBed"].append([entry[0] for entry in entries or []])
json.dump(answers, sys.stdout)
