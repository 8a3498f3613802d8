"""Simulated annotation, in the amounts that a mammal has."""

import json
from pathlib import Path

import numpy
import pyBigWig

# A feature's length, and the bases from one to the next.
FEATURES = {"genes": (40_000, 100_000), "islands": (700, 150_000), "repeats": (220, 500)}
SCORE_SPAN = 20


def options_for(dataset: Path, folder: Path):
    """The options of `build` that add it. The files are made once."""
    conservation = folder / "conservation.bw"
    finished = folder / "finished"
    if not finished.exists():
        folder.mkdir(exist_ok=True)
        manifest = json.loads((dataset / "manifest.json").read_text())
        sizes = {chromosome["name"]: chromosome["length"] for chromosome in manifest["chromosomes"]}
        for kind, (length, step) in FEATURES.items():
            write_features(folder / f"{kind}.bed", sizes, length, step)
        write_scores(conservation, sizes)
        finished.touch()
    options = ["--conservation", conservation]
    for kind in FEATURES:
        options += [f"--{kind}", folder / f"{kind}.bed"]
    return options


def write_features(path: Path, sizes, length, step):
    with path.open("w") as bed:
        for name, size in sizes.items():
            bed.writelines(f"{name}\t{at}\t{at + length}\t{name}_{at}\t0\t+\n" for at in range(0, size - length, step))


def write_scores(path: Path, sizes):
    draw = numpy.random.default_rng(1)
    file = pyBigWig.open(str(path), "w")
    file.addHeader(list(sizes.items()), maxZooms=0)
    for name, size in sizes.items():
        scores = draw.normal(0.1, 1, size // SCORE_SPAN).round(2)
        file.addEntries(name, 0, values=scores.tolist(), span=SCORE_SPAN, step=SCORE_SPAN)
    file.close()
