"""Judges the run that scripts/check-direct left in a folder."""

import csv
import sys
from pathlib import Path
from statistics import median

MODES = {"throughput": "query", "latency": "latency", "batch": "batch"}


def main(folder: Path) -> bool:
    with open(folder / "measurements.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    print("| Keys | Method | Mode | Harness, ns | Direct, ns | Ratio | Hashing alone, ns |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    met = True
    for n in sorted({row["n"] for row in rows}, key=int):
        for method in ["ptrhash", "phastr"]:
            harness = [row for row in rows if (row["n"], row["method"]) == (n, method)]
            direct = [row for row in rows if (row["n"], row["method"], row["config"]) == (n, "direct", method)]
            for mode, name in MODES.items():
                # Wall times, as an outside program has no gauges.
                ours, theirs = (median(float(row[f"{name}_ns"]) for row in way) for way in (harness, direct))
                floor = median(float(row[f"{name}_hash_ns"]) for row in harness)
                print(f"| {n} | {method} | {mode} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} | {floor:.2f} |")
                met &= abs(ours / theirs - 1) <= 0.1
    print(f"\nTarget {'met' if met else 'missed'}.")
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1])) else 1)
