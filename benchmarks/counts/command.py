"""Running programs, and printing their results as Markdown tables."""

import csv
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
SIGNIFICANT = 0.05


def add_common_options(parser, seeds):
    parser.add_argument("--phyloepi", type=Path, default=HERE.parents[1] / "artifacts/bin/Cli/debug/phyloepi")
    parser.add_argument("--data", type=Path, default=HERE.parents[2] / "shared/data",
                        help="the folder with bock2012 and blood-hg19")
    parser.add_argument("--seeds", type=int, default=seeds, help="runs of each case; DSS gets the first")
    parser.add_argument("--no-dss", action="store_true", help="leave out DSS, which takes most of the time")


def output_of(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(done.args)} failed:\n{done.stderr}")
    return done.stdout


def rows_of(text):
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def significant_changes(phyloepi, dataset):
    return rows_of(output_of(phyloepi, "query", dataset, "--table", "changes", "--max-q", SIGNIFICANT))


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(title, *columns):
    print(f"\n## {title}\n")
    print_row(*columns)
    print_row(*["---"] * len(columns))
