"""The real studies of arrays and regions, read without any of phyloepi's code."""

import csv
import gzip
from dataclasses import dataclass, replace
from typing import Optional

import numpy as np


@dataclass
class Table:
    """Arrays are by row and then by sample. A missing level is NaN."""

    genome: str
    places: list  # chromosome, start and end, 0-based and half-open
    cell_types: list  # by sample
    levels: np.ndarray
    depths: Optional[np.ndarray] = None
    probes: Optional[list] = None

    def samples(self, columns, cell_types):
        depths = None if self.depths is None else self.depths[:, columns]
        return replace(self, cell_types=cell_types, levels=self.levels[:, columns], depths=depths)

    def columns_of(self, cell_type):
        return [column for column, name in enumerate(self.cell_types) if name == cell_type]


def read_rows(path, delimiter="\t"):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as text:
        return list(csv.DictReader(text, delimiter=delimiter))


def numbers(rows, columns):
    return np.array([[float(row[column].replace("NA", "nan")) for column in columns] for row in rows])


def sheet_of(folder):
    sheet = read_rows(folder / "samples.tsv")
    return [sample["cell_type"] for sample in sheet], [sample["column"] for sample in sheet]


def houseman(data):
    folder = data / "houseman2012-array-replicates"
    cell_types, columns = sheet_of(folder)
    manifest = {row["Probe_ID"]: row for row in read_rows(data / "arrays/HM27.hg19.tsv.gz")}
    rows = read_rows(folder / "validationData_Assay.csv.gz", ",")
    probes = [manifest[row[""]] for row in rows]
    places = [(probe["CpG_chrm"], int(probe["CpG_beg"]), int(probe["CpG_end"])) for probe in probes]
    return Table("hg19", places, cell_types, numbers(rows, columns), probes=[row[""] for row in rows])


def metdecode(data):
    folder = data / "metdecode-blood"
    cell_types, columns = sheet_of(folder)
    rows = read_rows(folder / "atlas-with-rep.tsv.gz")
    by_place = {(row["CHROM"], int(row["START"]) - 1, int(row["END"]) - 1): row for row in rows}
    methylated = numbers(by_place.values(), [f"{column}_METH" for column in columns])
    depths = numbers(by_place.values(), [f"{column}_DEPTH" for column in columns])
    return Table("hg38", list(by_place), cell_types, methylated / np.where(depths > 0, depths, np.nan), depths)


def loyfer_markers(data):
    """Each marker's place, and the cell type in which it alone is unmethylated."""
    rows = read_rows(data / "loyfer2023-atlas/Atlas.U250.l4.hg19.full.tsv.gz")
    return [((row["chr"], int(row["start"]) - 1, int(row["end"])), row["target"]) for row in rows]
