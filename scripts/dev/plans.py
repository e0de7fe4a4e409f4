"""`scripts/dev/run plans`: makes the built-in plans from long searches, in about an hour for all methods.

With METHOD, only those are measured anew, and the others keep their rows in results/plans. --distil measures nothing.
WORK names a folder that keeps the searches, so that they can be resumed.
"""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from search import Bench, rows, spec

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Recipe:
    searched: str
    confirmed: str
    seconds_per_rung: float
    # For one pass over the plan.
    budget: str
    # On small sets fixed costs hide what is slow, so the limit can't follow from PHast-R's time.
    timeout: str | None = None
    # What a default sweep of five million keys has for one pass, beside its repetitions.
    short_budget: str | None = None


RECIPES = {
    "small": Recipe("300,30k", "300,30k", 0.008, "1m", timeout="0.3s"),
    "large": Recipe("1M", "5M", 0.07, "1h", short_budget="8m"),
}


def keys(sizes: str, seed: int) -> list[str]:
    return ["--n", sizes, "--seed", str(seed)]


def flags(bench: Bench, work: Path, recipe: Recipe, sizes: str, seed: int) -> list[str]:
    if recipe.timeout:
        return [*keys(sizes, seed), "--timeout", recipe.timeout]
    return keys(sizes, seed) + bench.timeout(work / f"limit-{seed}", keys(sizes, seed))


def built(run: Path) -> list[str]:
    return [spec(row) for row in rows(run) if row["status"] == "ok"] if run.exists() else []


def store(run: Path, work: Path, stored: Path) -> None:
    shutil.rmtree(stored, ignore_errors=True)
    for file in ["measurements.csv", "run.json"] if run.exists() else []:
        stored.mkdir(parents=True, exist_ok=True)
        (stored / file).write_text((run / file).read_text().replace(f"{work}/", ""))


def measure_again(bench: Bench, work: Path, name: str, method: str) -> None:
    """One repetition can't tell neighbours apart, nor show what was only built by luck."""
    recipe, stored, again = RECIPES[name], ROOT / "results/plans" / name, work / method / "again"
    bench.run(built(stored / method), again, flags(bench, work, recipe, recipe.confirmed, 103))
    store(again, work, stored / f"{method}-again")


def measure(bench: Bench, work: Path, name: str, method: str) -> None:
    """Replaces the method's rows. No seed is the default one."""
    recipe = RECIPES[name]
    search, confirmed = work / method / "search", work / method / "confirmed"
    if best := bench.search(method, search, flags(bench, work, recipe, recipe.searched, 101), recipe.seconds_per_rung):
        bench.confirm(best, search, confirmed, flags(bench, work, recipe, recipe.confirmed, 102))
    is_too_slow = not built(confirmed)
    if is_too_slow:
        # All its settings are too slow, and still it gets one. The very first rung is far the largest.
        coarsest = bench.rungs(method, keys(recipe.confirmed, 102))[:2]
        bench.run(coarsest[-1:], confirmed, keys(recipe.confirmed, 102))
    store(confirmed, work, ROOT / "results/plans" / name / method)
    if is_too_slow:
        shutil.rmtree(ROOT / "results/plans" / name / f"{method}-again", ignore_errors=True)
    else:
        measure_again(bench, work, name, method)
    print(f"{name}, {method}: done", flush=True)


def distil(bench: Bench, name: str) -> None:
    runs = sorted((ROOT / "results/plans" / name).iterdir())
    recipe = RECIPES[name]
    specs = bench.lines("plan", *runs, "--seconds", "--budget", recipe.budget)
    if recipe.short_budget:
        short = bench.lines("plan", *runs, "--budget", recipe.short_budget)
        specs.insert(len(short), "# The short plan ends here.")
    header = f"# Made by `scripts/dev/run plans` from results/plans/{name}. Do not edit it."
    (ROOT / "plans" / f"{name}.txt").write_text("\n".join([header, *specs, ""]))


def main(bench: Bench, work: Path, words: list[str]) -> None:
    names = [word for word in words if word in RECIPES] or list(RECIPES)
    methods = [word for word in words if word not in [*RECIPES, "--distil"]]
    if unknown := set(methods) - set(bench.methods()):
        sys.exit(f"error: this build has no method {', '.join(unknown)}")
    for name in names:
        for method in [] if "--distil" in words else methods or bench.methods():
            measure(bench, work / name, name, method)
        distil(bench, name)


if __name__ == "__main__":
    main(Bench(sys.argv[1]), Path(os.environ.get("WORK", sys.argv[2])), sys.argv[3:])
