"""What a dataset takes on disk: part by part at paper size, and for a draft assembly."""

import json
import random
import shutil
from collections import Counter
from pathlib import Path

from measure import PAPER_SITES, PHYLOEPI, Row, Studies, run

SCAFFOLDS = 70_000
CELL_TYPES = ["Stem", "Left", "Right"]
TABLES = ["calls", "sites", "estimates", "context", "changes"]


def published_bytes(dataset: Path):
    """By table and by kind of track, without the parts of the build before."""
    manifest = json.loads((dataset / "manifest.json").read_text())
    tracks = {dataset / track["path"]: f"{track['kind']} tracks" for track in manifest["tracks"]}
    sizes = Counter(other=sum(file.stat().st_size for file in dataset.iterdir() if file.is_file()))
    for part, folder in manifest["parts"].items():
        for file in (dataset / "data" / folder).iterdir():
            sizes[tracks.get(file, f"`{part}`" if part in TABLES else "other")] += file.stat().st_size
    return sizes


def size(studies: Studies, _repeats: int):
    sizes = published_bytes(studies.paper_dataset())
    inputs = sum(file.stat().st_size for file in studies.paper_calls().glob("*.cov.gz")) / PAPER_SITES
    whole = sizes.total() / PAPER_SITES
    peer = f"the gzip inputs: {inputs:.0f}"
    yield Row("bytes for each CpG", f"{whole:.0f}", peer, f"{whole / inputs:.1f}x", "500", whole <= 500)
    for part, taken in sizes.most_common():
        yield Row(f"of which {part}", f"{taken / PAPER_SITES:.1f}", "", "", "", None)


def write_scaffolds(folder: Path):
    """One CpG on each scaffold, in two replicates of three cell types."""
    draw = random.Random(1)
    names = [f"scaffold_{number}" for number in range(1, SCAFFOLDS + 1)]
    sites = [(name, draw.randrange(1, 1000), draw.betavariate(0.4, 0.4)) for name in names]
    samples = {f"{cell_type}_{replicate}.cov": cell_type for cell_type in CELL_TYPES for replicate in (1, 2)}
    folder.mkdir(exist_ok=True)
    (folder / "draft.sizes").write_text("".join(f"{name}\t{draw.randrange(1001, 9000)}\n" for name in names))
    (folder / "lineage.nwk").write_text(f"({','.join(CELL_TYPES[1:])}){CELL_TYPES[0]};\n")
    rows = "".join(f"{cell_type}\t{file}\n" for file, cell_type in samples.items())
    (folder / "samples.tsv").write_text(f"cell_type\tfile\n{rows}")
    for file in samples:
        with (folder / file).open("w") as calls:
            for name, position, level in sites:
                total = draw.randrange(5, 30)
                methylated = sum(draw.random() < level for _ in range(total))
                percent = 100 * methylated / total
                calls.write(f"{name}\t{position}\t{position}\t{percent:.4g}\t{methylated}\t{total - methylated}\n")


def scaffolds(studies: Studies, _repeats: int):
    calls = studies.scratch / "scaffolds"
    write_scaffolds(calls)
    study = ["--samples", calls / "samples.tsv", "--tree", calls / "lineage.nwk", "--genome", "draft"]
    for models, options in (("the paper's model", ["--paper-only"]), ("both models", [])):
        shutil.rmtree(studies.timed, ignore_errors=True)
        build = run(PHYLOEPI, "build", *study, "--chrom-sizes", calls / "draft.sizes", "--out", studies.timed, *options)
        files = sum(path.is_file() for path in studies.timed.rglob("*"))
        sizes = published_bytes(studies.timed)
        megabytes = sizes.total() / 1e6
        in_tracks = sum(taken for part, taken in sizes.items() if part.endswith("tracks")) / 1e6
        yield Row(
            f"{SCAFFOLDS:,} scaffolds of one CpG, {len(CELL_TYPES)} cell types, {models}",
            f"{files} files, {megabytes:.0f} MB ({in_tracks:.0f} in tracks), {build.wall:.1f} s, {build.cpu:.0f} CPU s",
            "",
            "",
            "500 files; 50 MB; 20 s",
            files < 500 and megabytes < 50 and build.wall < 20,
        )
