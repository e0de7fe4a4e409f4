"""`scripts/dev/run agreement`: how well runs agree, and how often their intervals hold.

During every second run a memory-hungry process comes and goes. The arguments replace the SPECs and flags of the runs.
OLD names another binary, whose runs alternate with ours. WORK names a folder that keeps the runs.
"""

import itertools
import json
import math
import multiprocessing
import os
import random
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median, quantiles

from bench import Bench

USUAL = """sichash sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true phastr phastr:seed_bits=7,bucket_size=3.75
    phastplus:wrap=0,bucket_size=5.25,prehash=true ptrhash ptrhash:parts=many,lambda=2.5 recsplit:leaf=5
    fmph:level_size=200,prehash=true bbhash:gamma=3,prehash=true pthash:partition=100000,c=10
    chd:alpha=0.8,b=2,prehash=true --n 5M""".split()
RUNS = int(os.environ.get("RUNS", "6"))

# Far beyond what a busy machine does to turns, and far below what it does without them.
MOST_MEDIAN_DIFFERENCE = 0.03
LEAST_COVERAGE = 0.85


@dataclass
class Time:
    """As logarithms."""

    value: float
    low: float
    high: float


Run = dict[str, Time]


def disturb(seed: int) -> None:
    source = random.Random(seed)
    memory = bytearray(1 << 28)
    while True:
        end = time.monotonic() + source.uniform(1, 6)
        while time.monotonic() < end:
            memory[::64] = bytes(len(memory) // 64)
        time.sleep(source.uniform(1, 6))


def measure(bench: Bench, arguments: list[str], folder: Path, number: int) -> None:
    neighbour = multiprocessing.Process(target=disturb, args=[number], daemon=True)
    if number % 2:
        neighbour.start()
    bench.output("run", *arguments, "--no-figures", "--out", folder)
    if number % 2:
        neighbour.kill()


def times(bench: Bench, folder: Path, column: str) -> Run:
    points = json.loads(bench.output("show", folder, "--format", "json"))["configurations"]
    timed = [point for point in points if column in point["intervals"]]
    return {
        f"{point['method']}:{point['config']}": Time(*map(math.log, [point[column], *point["intervals"][column]]))
        for point in timed
    }


def shift(run: Run, truths: dict[str, float]) -> float:
    """The logarithm of the common factor."""
    return median(run[spec].value - truths[spec] for spec in run)


def differences(runs: list[Run]) -> list[float]:
    found = []
    for first, second in itertools.combinations(runs, 2):
        common = shift(first, {spec: second[spec].value for spec in second})
        found += [math.expm1(abs(first[spec].value - second[spec].value - common)) for spec in first]
    return found


def holds(runs: list[Run]) -> list[bool]:
    """Whether each interval holds the mean of the runs that it did not see."""
    found = []
    for run in runs:
        truths = {spec: mean(other[spec].value for other in runs if other is not run) for spec in run}
        common = shift(run, truths)
        found += [run[spec].low <= truths[spec] + common <= run[spec].high for spec in run]
    return found


def judge(name: str, bench: Bench, folders: list[Path]) -> bool:
    is_sound = True
    is_table = bool(times(bench, folders[0], "lookup_ns"))
    for column in ["table_build_ns_per_key", "lookup_ns"] if is_table else ["build_ns_per_key", "query_ns"]:
        runs = [times(bench, folder, column) for folder in folders]
        middle = median(differences(runs))
        high = quantiles(differences(runs), n=10)[-1]
        coverage = mean(holds(runs))
        width = median(math.expm1((own.high - own.low) / 2) for run in runs for own in run.values())
        print(f"| {name} | {column} | {middle:.1%} | {high:.1%} | {coverage:.0%} | {width:.1%} |")
        is_sound &= coverage >= LEAST_COVERAGE and ("build" in column or middle <= MOST_MEDIAN_DIFFERENCE)
    return is_sound


def main(binary: str, work: Path, arguments: list[str]) -> bool:
    benches = {"ours": Bench(binary)} | ({"old": Bench(os.environ["OLD"])} if "OLD" in os.environ else {})
    for number, name in itertools.product(range(RUNS), benches):
        measure(benches[name], arguments, work / f"{name}-{number}", number)
    print("| Binary | Time | Difference: median | 90th percentile | Intervals that hold | Median half-width |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    verdicts = [judge(name, benches[name], sorted(work.glob(f"{name}-*"))) for name in benches]
    return verdicts[0]


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1], Path(os.environ.get("WORK", sys.argv[2])), sys.argv[3:] or USUAL) else 1)
