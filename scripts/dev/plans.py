"""`scripts/dev/run plans`: makes the built-in plans, from searches whose rows it stores in results/plans.

A search starts from the lines of the present plan. It adds the presets, the rungs that come near an overall front, and
those on the own fronts of each METHOD or of each side of the paper's claims.
Then it measures them all in one run. --distil measures nothing.
WORK names a folder that keeps the searches, so that they can be resumed.
"""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from bench import TIMES, Bench, Point, rows, spec, table, write_table
from search import NEAR, PAPER, TODAY, Field, Search, fronts, lag, sides, timeout

ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "results/plans"

TURNS = 20

# A setting of it that needs many evictions builds on some keys by luck, and stalls on others.
EVICTING = "ptrhash"
# One that takes so many times as long as its quickest evicts that many.
EVICTS_MANY = 8
OTHER_SEEDS = ["103", "104"]


@dataclass
class Recipe:
    field: Field
    # The keys on which ladders are probed. Without any, the candidates are the best lines of `large`.
    probed: str | None
    measured: str
    # What the lines of the short plan may have taken in the search.
    short: str | None = None
    # The keys on which a setting that evicts many must also build in time, with other seeds.
    retried: str | None = None


RECIPES = {
    "large": Recipe(TODAY, "300k", "2M", short="211s", retried="5M"),
    "paper": Recipe(PAPER, "300k", "2M"),
    "huge": Recipe(TODAY, None, "10M", short="84s"),
    "small": Recipe(TODAY, "30k", "300,30k", retried="90k"),
}


def planned(name: str) -> list[str]:
    file = ROOT / "plans" / f"{name}.txt"
    lines = file.read_text().splitlines() if file.exists() else []
    return [line.split()[0] for line in lines if not line.startswith("#")]


def near_a_front(points: list[Point], margin: float, times: list[str]) -> list[str]:
    return [point.spec for time in times for point in fronts(points, time) if lag(point, points, time) <= margin]


def evicting(points: list[Point]) -> list[str]:
    own = [point for point in points if point.method == EVICTING]
    quickest = min((point.times["build"] for point in own), default=0)
    return [point.spec for point in own if point.times["build"] > EVICTS_MANY * quickest]


def candidates(search: Search, name: str, own_fronts: list[str]) -> list[str]:
    if not RECIPES[name].probed:
        points = search.bench.points(STORED / "large")
        risky = evicting(points)
        points = [point for point in points if point.spec not in risky]
        quickest = {point.method: point.spec for point in sorted(points, key=lambda point: -point.times["build"])}
        return [*quickest.values(), *near_a_front(points, 1.05, TIMES)]
    found = [point.spec for point in search.probe(planned(name))] + planned(name)
    for method in own_fronts:
        found += search.near(list, [method], TIMES)
    found += search.near(lambda: list(search.probes.values()), search.methods(), TIMES)
    if search.among == PAPER:
        for side in sides(search.methods()):
            found += search.near_their_front(side)
    return found


def store(run: Path, work: Path, stored: Path) -> None:
    """Of each function's turns only the quickest is kept, which is all that a plan needs."""
    shutil.rmtree(stored, ignore_errors=True)
    stored.mkdir(parents=True)
    shutil.copy(run / "measurements.csv", stored)
    (stored / "run.json").write_text((run / "run.json").read_text().replace(f"{work}/", ""))
    turns = sorted(table(run / "turns.csv"), key=lambda turn: -float(turn["ns"]))
    quickest = {(spec(turn), turn["n"]): turn for turn in turns}
    write_table(stored / "turns.csv", turns[0], quickest.values())


def store_failures(bench: Bench, work: Path, name: str) -> None:
    """Adds the rows of those that evict many keys, and fail on other sets."""
    recipe = RECIPES[name]
    if not recipe.retried:
        return
    limit = timeout(bench, work / "retried-limit", ["--n", recipe.retried], recipe.field.slowest)
    specs = evicting(bench.points(STORED / name))
    stored = rows(STORED / name)
    for seed in OTHER_SEEDS:
        out = work / f"retried-{seed}"
        bench.run(specs, out, ["--n", recipe.retried, "--seed", seed, *limit], repeat=1, turns=1)
        failed = [row for row in rows(out) if row["status"] != "ok"] if specs else []
        specs = [text for text in specs if text not in map(spec, failed)]
        stored += failed
    write_table(STORED / name / "measurements.csv", stored[0], stored)


def measure(bench: Bench, work: Path, name: str, own_fronts: list[str]) -> None:
    """No seed is the default one."""
    recipe = RECIPES[name]
    search = Search(bench, work / "search", ["--n", recipe.probed or "1k", "--seed", "101"], recipe.field)
    if unknown := set(own_fronts) - set(search.methods()):
        print(f"{name} has no method {', '.join(unknown)}")
    specs = candidates(search, name, [method for method in own_fronts if method not in unknown])
    print(f"{name}: {len(search.statuses)} rungs probed", flush=True)

    run = work / "run"
    keys = ["--n", recipe.measured, "--seed", "102"]
    limited = keys + timeout(bench, work / "limit", keys, recipe.field.slowest)
    bench.run(search.presets, run, keys, repeat=1, turns=TURNS)
    bench.run(specs, run, limited, repeat=1, turns=TURNS)
    contested = near_a_front(bench.points(run), NEAR, ["build"])
    bench.run(contested if recipe.probed else [], run, limited, repeat=2, turns=TURNS)
    store(run, work, STORED / name)
    store_failures(bench, work, name)
    print(f"{name}: {len(rows(run))} rows stored", flush=True)


def distil(bench: Bench, name: str) -> None:
    recipe = RECIPES[name]
    lines = bench.output("plan", STORED / name, "--seconds").splitlines()[1:]
    if recipe.short:
        short = bench.output("plan", STORED / name, "--seconds", "--budget", recipe.short).splitlines()[1:]
        lines.insert(len(short), "# The short plan ends here.")
    header = f"# Made by `scripts/dev/run plans` from results/plans/{name}. Do not edit it."
    (ROOT / "plans" / f"{name}.txt").write_text("\n".join([header, *lines, ""]))


def main(bench: Bench, work: Path, words: list[str]) -> None:
    names = [word for word in words if word in RECIPES] or list(RECIPES)
    methods = [word for word in words if word not in [*RECIPES, "--distil"]]
    for name in names:
        if "--distil" not in words:
            measure(bench, work / name, name, methods)
        distil(bench, name)


if __name__ == "__main__":
    main(Bench(sys.argv[1]), Path(os.environ.get("WORK", sys.argv[2])), sys.argv[3:])
