"""Judges the three sweeps that scripts/check-planner left in a folder."""

import csv
import json
import math
import sys
from collections import Counter
from pathlib import Path
from statistics import median

MAIN_METHODS = ["sichash", "pthash", "chd", "ptrhash", "phast", "phastplus", "phastr", "recsplit"]
TIMES = {"build": "build_ns_per_key", "query": "query_ns"}
YARDSTICK = ("phastr", "seed_bits=8,bucket_size=4.25,log2_slice_len=10,log2_layouts=2")
BUDGETS = 100

Row = dict[str, str]


class Sweep:
    def __init__(self, folder: Path) -> None:
        self.name = folder.name
        self.manifest = json.loads((folder / "run.json").read_text())
        self.rows, self.samples, self.points, self.winners = (
            list(csv.DictReader((folder / f"{name}.csv").read_text().splitlines()))
            for name in ["measurements", "samples", "pareto", "winners"]
        )
        self.panels = sorted({point["min_load_factor"] for point in self.points}, key=float)

    def front(self, panel: str, time: str, method: str | None = None) -> list[Row]:
        """One method's, or else the overall one."""
        points = [point for point in self.points if (point["min_load_factor"], point["objective"]) == (panel, time)]
        return [point for point in points if point["method"] == method or (not method and point["overall"] == "true")]

    def times(self, time: str) -> dict[tuple[str, str], float]:
        return {(point["method"], point["config"]): float(point[TIMES[time]]) for point in self.points}

    def yardstick(self) -> float:
        return median(float(row[TIMES["build"]]) for row in self.rows if (row["method"], row["config"]) == YARDSTICK)


def bits(point: Row) -> float:
    return float(point["bits_per_key"])


def quick_front(long: Sweep, panel: str, method: str) -> list[Row]:
    limit = 10 * long.yardstick()
    return [point for point in long.front(panel, "build", method) if float(point[TIMES["build"]]) <= limit]


def excesses(sweep: Sweep, long: Sweep) -> list[tuple[float, str]]:
    """By how much each method's smallest function in each panel is larger than in the long sweep."""
    found = []
    for panel in long.panels:
        for method in MAIN_METHODS:
            if quick := quick_front(long, panel, method):
                smallest = min(map(bits, sweep.front(panel, "build", method)), default=math.inf)
                found.append((smallest / min(map(bits, quick)) - 1, f"{method} at {panel}"))
    return found


def near_shares(sweep: Sweep, long: Sweep) -> list[tuple[float, str]]:
    """For each overall front, the share of space budgets at which its time is within 15%."""
    shares = []
    for time, column in TIMES.items():
        own, other = sweep.times(time), long.times(time)
        drift = median(own[spec] / other[spec] for spec in own.keys() & other.keys())
        for panel in long.panels:
            fronts = [sweep.front(panel, time), long.front(panel, time)]
            least, most = min(map(bits, fronts[1])), max(map(bits, fronts[1]))
            near = 0
            for step in range(BUDGETS):
                budget = least + (max(most, least + 1) - least) * (step + 0.5) / BUDGETS
                found, best = (
                    min((float(point[column]) for point in front if bits(point) <= budget), default=math.inf)
                    for front in fronts
                )
                near += found / drift <= 1.15 * best
            shares.append((near / BUDGETS, f"{time} at {panel}"))
    return shares


def thin_fronts(sweep: Sweep, long: Sweep) -> list[str]:
    return [
        f"{method} at {panel}"
        for panel in long.panels
        for method in MAIN_METHODS
        if len(sweep.front(panel, "build", method)) < min(3, len(quick_front(long, panel, method)))
    ]


def largest_share(sweep: Sweep) -> tuple[float, str]:
    seconds: Counter[str] = Counter()
    for row in sweep.rows + sweep.samples:
        seconds.update({row["method"]: float(row["wall_seconds"])})
    method, most = seconds.most_common(1)[0]
    return most / seconds.total(), method


def unexplained(sweep: Sweep) -> list[str]:
    """Methods without a row and without a reason."""
    mentioned = {entry["method"] for entry in sweep.rows + sweep.manifest["left_out"]}
    return [method["name"] for method in sweep.manifest["methods"] if method["name"] not in mentioned]


def contradictions(first: Sweep, second: Sweep) -> list[str]:
    def named(sweep: Sweep, panel: str, objective: str) -> set[str]:
        return {
            row["method"] for row in sweep.winners if (row["min_load_factor"], row["objective"]) == (panel, objective)
        }

    contests = [(panel, objective) for panel in first.panels for objective in ["space", *TIMES]]
    return [f"{it[1]} at {it[0]}" for it in contests if not named(first, *it) & named(second, *it)]


def report(title: str, misses: list[str], figure: str = "") -> bool:
    print(f"  {title}: {figure}{'missed by ' + ', '.join(misses) if misses else 'met'}")
    return not misses


def judge(sweep: Sweep, long: Sweep) -> bool:
    print(f"{sweep.name}: {len(sweep.samples)} rows on the sample, {len(sweep.rows)} at full size")
    spaces, shares, (share, method) = excesses(sweep, long), near_shares(sweep, long), largest_share(sweep)
    verdicts = [
        report(
            "smallest within 2%",
            [f"{place} ({excess:.1%})" for excess, place in spaces if excess > 0.02],
            f"worst of {len(spaces)} {max(spaces)[0]:.1%}; ",
        ),
        report(
            "overall fronts within 15% at 9 in 10 budgets",
            [f"{place} ({near:.0%})" for near, place in shares if near < 0.9],
            f"worst {min(shares)[0]:.0%}, median {median(near for near, _ in shares):.0%}; ",
        ),
        report("three points", thin_fronts(sweep, long)),
        report("no method above a quarter", [method] if share > 0.25 else [], f"{method} {share:.0%}; "),
        report("a point or a reason", unexplained(sweep)),
    ]
    return all(verdicts)


def main(folder: Path) -> bool:
    first, second, long = (Sweep(folder / name) for name in ["first", "second", "long"])
    verdicts = [judge(first, long), judge(second, long)]
    print("both:")
    return report("winners share a method", contradictions(first, second)) and all(verdicts)


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1])) else 1)
