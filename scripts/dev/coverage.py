"""`scripts/dev/run coverage`: judges the default sweep against a long search on the default seed.

What the folder holds already is not measured again. KNOWN names stored runs whose best settings stand in for the search.
With --stored RUN SWEEP nothing is measured: the settings that SWEEP tried are judged by their figures in the larger RUN.

A method's coverage is the share of space budgets at which the sweep has a setting of that method that is within 20%
of the best known time, in at most 1% more space. Budgets go in steps of 2% up to 3.2 bits, in all six panels.
"""

import csv
import json
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from search import PANELS, SLOWEST, Bench, reaches, rows, spec

BUDGETS = [3.2 / 1.02**step for step in range(60)]
TOLERANCE = 1.2
# By how much two single measurements often differ.
NOISE = 1.08
# A plan fails if all methods together are covered less, or if one's smallest is further from the best known.
LEAST_COVERAGE = 0.9
MOST_EXCESS_SPACE = 0.05
SEARCHED_KEYS = "1M"
SECONDS_PER_RUNG = 0.07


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


def contests(known: list[Point], swept: list[Point], time: str) -> list[tuple[Point, Point | None]]:
    """The best known and the sweep's best, for each panel and budget that the method reaches."""

    def fastest(among: list[Point], panel: float, bits: float) -> Point | None:
        fitting = [point for point in among if point.reaches(panel) and point.bits <= bits]
        return min(fitting, key=lambda point: point.times[time], default=None)

    found = []
    for panel in PANELS:
        for budget in BUDGETS:
            if best := fastest(known, panel, budget):
                found.append((best, fastest(swept, panel, 1.01 * budget)))
    return found


def covered(known: list[Point], swept: list[Point], time: str) -> list[bool]:
    pairs = contests(known, swept, time)
    return [own is not None and own.times[time] <= TOLERANCE * best.times[time] for best, own in pairs]


def by_method(all_points: list[Point], swept_specs: set[str]) -> Iterator[tuple[str, list[Point], list[Point]]]:
    """Each method with its known points, and those among them that the sweep has."""
    for method in sorted({point.method for point in all_points}):
        known = [point for point in all_points if point.method == method]
        yield method, known, [point for point in known if point.spec in swept_specs]


def close_calls(all_points: list[Point], swept_specs: set[str]) -> list[str]:
    """Both sides of each contest in construction that noise could decide, whichever way it went."""
    specs = []
    for _, known, swept in by_method(all_points, swept_specs):
        for best, own in contests(known, swept, "build"):
            if own and 1 / NOISE < own.times["build"] / best.times["build"] / TOLERANCE < NOISE:
                specs += [best.spec, own.spec]
    return specs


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
    for method, known, swept in by_method(all_points, swept_specs):
        builds, queries = covered(known, swept, "build"), covered(known, swept, "query")
        excess = excess_space(known, swept)
        shares = [f"{share(hits):.0%}" if hits else "" for hits in (builds, queries)]
        print(f"| {method} | {shares[0]} | {shares[1]} | +{excess:.1%} |")
        met &= excess <= MOST_EXCESS_SPACE or not is_main
        all_builds += builds
        all_queries += queries
    print(f"| All | {share(all_builds):.0%} | {share(all_queries):.0%} | |")
    return met and share(all_builds) >= LEAST_COVERAGE and (share(all_queries) >= LEAST_COVERAGE or not is_main)


def sweeps_agree(first: Path, second: Path) -> bool:
    def smallest(run: Path) -> list[list[str]]:
        with open(run / "winners.csv", newline="") as file:
            winners = [row for row in csv.DictReader(file) if row["objective"] == "space"]
        return [[row["min_load_factor"], row["method"], row["config"]] for row in winners]

    a, b = settings(first), settings(second)
    is_same = smallest(first) == smallest(second)
    print(f"\nTwo sweeps: {len(a)} and {len(b)} settings, {len(a & b)} in both; the same smallest: {is_same}.")
    return (a <= b or b <= a) and is_same


def for_keys_of(sweep: Path, specs: list[str]) -> list[str]:
    """Settings that were found on strings, in their forms for integers if the sweep has those."""
    methods = json.loads((sweep / "run.json").read_text())["methods"]
    take_integers = {method["name"] for method in methods if method.get("keys_as") == "integers"}
    forms = []
    for text in specs:
        method, _, config = text.partition(":")
        if method == "ptrhash" and method in take_integers and "hasher=" not in config:
            forms += [f"ptrhash:hasher={hasher},{config}".rstrip(",") for hasher in ("fast", "strong")]
        else:
            forms.append(text)
    return forms


def main(bench: Bench, folder: Path, n: str = "5M", key_format: str = "lines") -> bool:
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
    known = os.environ.get("KNOWN", "").split()
    for run in known:
        bench.run(for_keys_of(work / "first", bench.lines("plan", run)), work / "both", limited)
    for method in [] if known else bench.methods():
        flags = searched_keys + bench.timeout(searches / "limit", searched_keys)
        best = bench.search(method, searches / method, flags, SECONDS_PER_RUNG)
        bench.confirm(best, searches / method, work / "both", limited)
    swept = settings(work / "first")
    bench.run(close_calls(points(bench, work / "both"), swept), work / "both", limited, repeat=3)
    met = judge(points(bench, work / "both"), swept, is_main)
    if is_main:
        met &= sweeps_agree(work / "first", work / "second")
    print(f"\nTargets {'met' if met else 'missed'}.")
    return met


def judge_stored(bench: Bench, run: Path, sweep: Path) -> bool:
    return judge(points(bench, run), settings(sweep), is_main=True)


if __name__ == "__main__":
    if len(sys.argv) == 6 and sys.argv[3] == "--stored":
        sys.exit(0 if judge_stored(Bench(sys.argv[1]), Path(sys.argv[4]), Path(sys.argv[5])) else 1)
    if not 4 <= len(sys.argv) <= 6:
        sys.exit("usage: scripts/dev/run coverage FOLDER [N [KEY_FORMAT]] | --stored RUN SWEEP")
    sys.exit(0 if main(Bench(sys.argv[1]), Path(sys.argv[3]), *sys.argv[4:]) else 1)
