"""`scripts/dev/run coverage --stored RUN SWEEP`: how much of each method's own fronts the settings of a sweep reach.

Nothing is measured: the settings that SWEEP tried are judged by their figures in the larger RUN. A method's coverage is
the share of space budgets at which the sweep has a setting of that method that is within 20% of its best time in RUN,
in at most 1% more space. Budgets go in steps of 2% up to 3.2 bits, in all six panels.
"""

import sys
from itertools import product
from pathlib import Path

from bench import PANELS, TIMES, Bench, Point, fastest, rows, spec
from search import TODAY

BUDGETS = [3.2 / 1.02**step for step in range(60)]
TOLERANCE = 1.2
# A plan fails if a method is covered less, or if its smallest is further from the best known.
LEAST_COVERAGE = 0.9
MOST_EXCESS_SPACE = 0.05
# As for a plan, a setting's time is a matter of luck if two of its builds differ by this factor.
LUCK = 1.75


def lucky(run: Path) -> set[str]:
    """The settings that no plan may hold, as a build failed or took far longer than another."""
    times: dict[str, list[float]] = {}
    for row in rows(run):
        time = float(row["build_ns_per_key"] or "inf") * (1 - float(row["build_lost"] or 0))
        times.setdefault(spec(row), []).append(time)
    return {text for text, own in times.items() if max(own) > LUCK * min(own)}


def coverage(known: list[Point], swept: list[Point], time: str) -> float:
    hits = []
    for panel, budget in product(PANELS, BUDGETS):
        if best := fastest(known, panel, budget, time):
            own = fastest(swept, panel, 1.01 * budget, time)
            hits.append(own is not None and own.times[time] <= TOLERANCE * best.times[time])
    return sum(hits) / len(hits) if hits else 1


def excess_space(known: list[Point], swept: list[Point]) -> float:
    """By how much the sweep's smallest misses the best known, in the worst panel."""

    def smallest(among: list[Point], panel: float) -> float:
        return min((point.bits for point in among if point.reaches(panel)), default=float("inf"))

    reached = [panel for panel in PANELS if any(point.reaches(panel) for point in known)]
    return max((smallest(swept, panel) / smallest(known, panel) - 1 for panel in reached), default=0)


def main(bench: Bench, run: Path, sweep: Path) -> bool:
    left_out = lucky(run)
    points = [point for point in bench.points(run) if TODAY.has(point.spec) and point.spec not in left_out]
    yardstick = next(point for point in points if point.spec.startswith("phastr:seed_bits=8,bucket_size=4.25,"))
    points = [point for point in points if point.times["build"] <= TODAY.slowest * yardstick.times["build"]]
    tried = {spec(row) for row in rows(sweep)}
    print("| Method | Construction | Queries | Smallest, at worst |\n| --- | ---: | ---: | ---: |")
    is_met = True
    for method in sorted({point.method for point in points} & {row["method"] for row in rows(sweep)}):
        known = [point for point in points if point.method == method]
        swept = [point for point in known if point.spec in tried]
        shares = [coverage(known, swept, time) for time in TIMES]
        excess = excess_space(known, swept)
        print(f"| {method} | {shares[0]:.0%} | {shares[1]:.0%} | +{excess:.1%} |")
        is_met &= min(shares) >= LEAST_COVERAGE and excess <= MOST_EXCESS_SPACE
    return is_met


if __name__ == "__main__":
    folders = [Path(word) for word in sys.argv[3:] if word != "--stored"]
    if len(folders) != 2:
        sys.exit("usage: scripts/dev/run coverage --stored RUN SWEEP")
    sys.exit(0 if main(Bench(sys.argv[1]), *folders) else 1)
