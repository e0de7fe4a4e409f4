"""Judges the three runs that scripts/check-repeatability left in a folder."""

import csv
import math
import sys
from pathlib import Path
from statistics import median, quantiles

TIMES = {"build": "build_ns_per_key", "query": "query_ns"}
PAIRS = [("first", "second"), ("first", "busy"), ("busy", "second")]

Points = dict[tuple[str, str], dict[str, str]]


def points(run: Path) -> Points:
    """Every SPEC of the check is on some front of its method."""
    with open(run / "pareto.csv", newline="") as file:
        return {(row["method"], row["config"]): row for row in csv.DictReader(file)}


def common_factor(a: Points, b: Points, column: str) -> float:
    return median(float(b[spec][column]) / float(a[spec][column]) for spec in a.keys() & b.keys())


def differences(a: Points, b: Points, column: str) -> tuple[float, float]:
    """The median and the 90th percentile, without the common factor."""
    factor = common_factor(a, b, column)
    ratios = [float(b[spec][column]) / float(a[spec][column]) / factor for spec in a.keys() & b.keys()]
    shares = [max(ratio, 1 / ratio) - 1 for ratio in ratios]
    return median(shares), quantiles(shares, n=10, method="inclusive")[-1]


def covered(a: Points, b: Points, time: str) -> list[bool]:
    """Whether each interval of one run holds the other's estimate."""
    factor = common_factor(a, b, TIMES[time])
    return [
        float(a[spec][f"{time}_low"]) <= float(b[spec][TIMES[time]]) / factor <= float(a[spec][f"{time}_high"])
        for spec in a.keys() & b.keys()
    ]


def half_width(run: Points, time: str) -> float:
    return median(math.sqrt(float(row[f"{time}_high"]) / float(row[f"{time}_low"])) - 1 for row in run.values())


def main(folder: Path) -> bool:
    print("| Runs | Time | Steadied: median, 90th | Raw: median, 90th | Covered | Half-width |")
    print("| --- | --- | --- | --- | --- | --- |")
    met = True
    all_hits: list[bool] = []
    for names in PAIRS:
        a, b = (points(folder / name) for name in names)
        raw_a, raw_b = (points(folder / f"{name}-raw") for name in names)
        for time, column in TIMES.items():
            middle, high = differences(a, b, column)
            raw_middle, raw_high = differences(raw_a, raw_b, column)
            hits = covered(a, b, time) + covered(b, a, time)
            width = max(half_width(a, time), half_width(b, time))
            print(
                f"| {', '.join(names)} | {time} | {middle:.1%}, {high:.1%} | {raw_middle:.1%}, {raw_high:.1%} "
                f"| {sum(hits)} of {len(hits)} | {width:.1%} |"
            )
            met &= middle <= 0.04 and high <= 0.12 and width <= 0.10
            all_hits += hits
    # The other estimate is as noisy as this one, so a true 95% interval holds it 83% of the time.
    coverage = sum(all_hits) / len(all_hits)
    met &= 0.73 <= coverage <= 0.95
    print(f"\nCovered in all: {coverage:.0%}; true intervals give 83%. Targets {'met' if met else 'missed'}.")
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1])) else 1)
