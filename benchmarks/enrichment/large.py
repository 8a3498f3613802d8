"""The cost of adding real gene sets and motifs to a simulated dataset with 100,000 changes, on a random hg19."""

import csv
import struct

import measure
import numpy as np
from command import output_of, print_header, print_row, significant_changes
from study import Study, parse_newick

TREE = "((A,B)Left,(C,D)Right)Stem;"
CLUSTERS, SITES, CHANGES, DEPTH = 400_000, 3, 102_000, 40
BASES_PER_BYTE, BYTES_PER_SITE = 4, 5
CPG_AND_TWO_MORE = 0b01_11_10_00
MOST_SECONDS, MOST_BYTES = 60, 2 * measure.GIB


def run(arguments, scratch):
    sets = arguments.data / "enrichment"
    random = np.random.default_rng(1)
    chroms, starts = write_genome(scratch / "hg19.2bit", hg19(), random)
    calls = scratch / "calls"
    reads(chroms, starts, random).write(calls)
    build = [arguments.phyloepi, "build", "--samples", calls / "samples.tsv", "--tree", calls / "tree.tsv",
             "--genome", "hg19", "--reference", scratch / "hg19.2bit", "--genes", sets / "GREATv4.genes.hg19.tsv.gz",
             "--out", scratch / "out"]
    output_of(*build)
    added = measure.run(*build, "--gene-sets", sets / "GO_Biological_Process_2021.human.gmt.gz",
                        "--motifs", sets / "JASPAR2022_CORE_vertebrates.jaspar")

    print_header("Adding 6,036 gene sets and 838 motifs", "changes", "wall", "CPU", "peak memory", "its verdict")
    verdict = next(line for line in added.output.splitlines() if "Enrichment" in line).split(maxsplit=1)[1]
    print_row(f"{len(significant_changes(arguments.phyloepi, scratch / 'out')):,}", f"{added.wall:.0f} s",
              f"{added.cpu:.0f} s", f"{added.peak_bytes / measure.GIB:.2f} GiB", verdict)
    return added.wall < MOST_SECONDS and added.peak_bytes < MOST_BYTES


def hg19():
    with open(measure.ROOT / "src/Regions/assemblies.tsv") as table:
        sizes = next(row[2] for row in csv.reader(table, delimiter="\t") if row[0] == "hg19")
    return {name: int(length) for name, length in (pair.split("=") for pair in sizes.split()) if name[3:].isdigit()}


def write_genome(path, lengths, random):
    """Writes random bases as 2bit, with clusters of CpGs at random places, and returns where those are."""
    slots = SITES * BYTES_PER_SITE
    packed_bytes = {name: -(-length // BASES_PER_BYTE) for name, length in lengths.items()}
    chroms, starts = [], []
    with open(path, "wb") as file:
        file.write(struct.pack("<4I", 0x1A412743, 0, len(lengths), 0))
        offset = 16 + sum(5 + len(name) for name in lengths)
        for name in lengths:
            file.write(struct.pack(f"<B{len(name)}sI", len(name), name.encode(), offset))
            offset += 16 + packed_bytes[name]
        for name, length in lengths.items():
            packed = np.frombuffer(random.bytes(packed_bytes[name]), np.uint8).copy()
            count = CLUSTERS * length // sum(lengths.values())
            firsts = slots * np.sort(random.choice(len(packed) // slots - 1, count, replace=False))
            sites = (firsts[:, None] + BYTES_PER_SITE * np.arange(SITES)).ravel()
            packed[sites] = CPG_AND_TWO_MORE
            file.write(struct.pack("<4I", length, 0, 0, 0) + packed.tobytes())
            chroms += [name] * len(sites)
            starts.append(BASES_PER_BYTE * sites)
    return np.array(chroms), np.concatenate(starts)


def reads(chroms, starts, random):
    """Each cluster is methylated or not, and the changed ones are the other way below a random branch."""
    parents = parse_newick(TREE)
    cell_types = 2 * list(parents)
    total = random.poisson(DEPTH, (len(cell_types), len(starts)))
    study = Study(parents, cell_types, chroms, starts, total, total)
    clusters = len(starts) // SITES
    is_high = random.random(clusters) < 0.5
    branches = np.where(random.permutation(clusters) < CHANGES, random.choice(study.branches, clusters), "")
    flipped = [np.isin(branches, [branch for branch in study.branches if study.is_below(cell_type, branch)])
               for cell_type in cell_types]
    levels = np.where(is_high ^ np.array(flipped), 0.9, 0.1).repeat(SITES, axis=1)
    return Study(parents, cell_types, chroms, starts, random.binomial(total, levels), total)
