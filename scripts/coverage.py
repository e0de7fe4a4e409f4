"""The work of scripts/check-coverage.

A method's coverage is the share of space budgets at which the sweep has a setting of that method that is within 20%
of the best known time, in at most 1% more space. Budgets go in steps of 2% up to 3.2 bits, in all six panels.
"""

import csv
import json
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from search import PANELS, SLOWEST, Bench, reaches, rows, spec

BUDGETS = [3.2 / 1.02**step for step in range(60)]
SEARCHED_KEYS = "1M"


@dataclass
class Point:
    method: str
    spec: str
    load_factor: float
    bits: float
    times: dict[str, float]

    def reaches(self, panel: float) -> bool:
        return reaches(self.load_factor, panel)


def settings(run: Path) -> set[str]:
    return {spec(row) for row in rows(run)}


def points(bench: Bench, run: Path) -> list[Point]:
    """With steadied times, and without those that are too slow."""
    advice = json.loads("\n".join(bench.lines("recommend", run, "--top", 1000, "--format", "json")))
    found = []
    for choice in advice["choices"]:
        times = {name: time["ns"] for name, time in choice["times"].items()}
        found.append(Point(choice["method"], choice["spec"], choice["load_factor"], choice["bits_per_key"], times))
    yardstick = next(point for point in found if point.spec.startswith("phastr:seed_bits=8,bucket_size=4.25,"))
    return [point for point in found if point.times["build"] <= SLOWEST * yardstick.times["build"]]


def covered(known: list[Point], swept: list[Point], time: str) -> list[bool]:
    """For each panel and budget that the method reaches."""
    hits = []
    for panel in PANELS:
        for budget in BUDGETS:
            best = [point.times[time] for point in known if point.reaches(panel) and point.bits <= budget]
            own = [point.times[time] for point in swept if point.reaches(panel) and point.bits <= 1.01 * budget]
            if best:
                hits.append(bool(own) and min(own) <= 1.2 * min(best))
    return hits


def excess_space(known: list[Point], swept: list[Point]) -> float:
    """By how much the sweep's smallest misses the best known, in the worst panel."""

    def smallest(among: list[Point], panel: float) -> float:
        return min((point.bits for point in among if point.reaches(panel)), default=float("inf"))

    reached = [panel for panel in PANELS if any(point.reaches(panel) for point in known)]
    return max(smallest(swept, panel) / smallest(known, panel) - 1 for panel in reached)


def share(hits: list[bool]) -> float:
    return sum(hits) / len(hits)


def judge(all_points: list[Point], swept_specs: set[str], is_main: bool) -> bool:
    print("| Method | Construction | Queries | Smallest, at worst |\n| --- | ---: | ---: | ---: |")
    met = True
    all_builds: list[bool] = []
    all_queries: list[bool] = []
    for method in sorted({point.method for point in all_points}):
        known = [point for point in all_points if point.method == method]
        swept = [point for point in known if point.spec in swept_specs]
        builds, queries = covered(known, swept, "build"), covered(known, swept, "query")
        excess = excess_space(known, swept)
        shares = [f"{share(hits):.0%}" if hits else "" for hits in (builds, queries)]
        print(f"| {method} | {shares[0]} | {shares[1]} | +{excess:.1%} |")
        met &= (not builds or share(builds) >= (0.9 if is_main else 0.8)) and (excess <= 0.02 or not is_main)
        all_builds += builds
        all_queries += queries
    print(f"| All | {share(all_builds):.0%} | {share(all_queries):.0%} | |")
    return met and share(all_builds) >= (0.95 if is_main else 0.9) and (share(all_queries) >= 0.9 or not is_main)


def sweeps_agree(first: Path, second: Path) -> bool:
    def smallest(run: Path) -> list[list[str]]:
        with open(run / "winners.csv", newline="") as file:
            winners = [row for row in csv.DictReader(file) if row["objective"] == "space"]
        return [[row["min_load_factor"], row["method"], row["config"]] for row in winners]

    a, b = settings(first), settings(second)
    is_same = smallest(first) == smallest(second)
    print(f"\nTwo sweeps: {len(a)} and {len(b)} settings, {len(a & b)} in both; the same smallest: {is_same}.")
    return (a <= b or b <= a) and is_same


def main(bench: Bench, folder: Path, n: str, key_format: str) -> bool:
    is_main = (n, key_format) == ("5M", "lines")
    keys, searched_keys = (["--n", size, "--key-format", key_format] for size in (n, SEARCHED_KEYS))
    work, searches = folder / f"{key_format}-{n}", folder / f"{key_format}-searches"
    for sweep in ["first", "second"] if is_main else ["first"]:
        if not (work / sweep / "report.html").exists():
            bench.lines("sweep", *keys, "--out", work / sweep)

    # Both sides are rows of one run, so they are steadied alike.
    if not (work / "both").exists():
        shutil.copytree(work / "first", work / "both")
    bench.run(["phastr"], work / "both", keys, repeat=3)
    limited = keys + bench.timeout(work / "limit", keys)
    if known := os.environ.get("KNOWN", "").split():
        built = [spec(row) for run in known for row in rows(Path(run)) if row["status"] == "ok"]
        bench.run(built, work / "both", limited)
    for method in [] if known else bench.methods():
        flags = searched_keys + bench.timeout(searches / "limit", searched_keys)
        best = bench.search(method, searches / method, flags, 0.1)
        bench.confirm(best, searches / method, work / "both", limited)
    met = judge(points(bench, work / "both"), settings(work / "first"), is_main)
    if is_main:
        met &= sweeps_agree(work / "first", work / "second")
    print(f"\nTargets {'met' if met else 'missed'}.")
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Bench(sys.argv[1]), Path(sys.argv[2]), sys.argv[3], sys.argv[4]) else 1)
