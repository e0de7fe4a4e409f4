"""The work of scripts/make-plans."""

import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from search import Bench, rows

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Recipe:
    searched: str
    confirmed: str
    seconds_per_rung: float
    # For one pass over the plan.
    budget: str
    # On small sets fixed costs hide what is slow, so the limit can't follow from PHast-R's time.
    timeout: str | None = None


RECIPES = {
    "small": Recipe("300,30k", "300,30k", 0.008, "1m", timeout="0.3s"),
    "large": Recipe("1M", "5M", 0.07, "1h"),
}


def measure(bench: Bench, work: Path, name: str, method: str) -> None:
    """Replaces the method's rows. Neither seed is the default one."""
    recipe = RECIPES[name]

    def keys(sizes: str, seed: int) -> list[str]:
        return ["--n", sizes, "--seed", str(seed)]

    def flags(sizes: str, seed: int) -> list[str]:
        if recipe.timeout:
            return [*keys(sizes, seed), "--timeout", recipe.timeout]
        return keys(sizes, seed) + bench.timeout(work / f"limit-{seed}", keys(sizes, seed))

    search, confirmed = work / method / "search", work / method / "confirmed"
    if best := bench.search(method, search, flags(recipe.searched, 101), recipe.seconds_per_rung):
        bench.confirm(best, search, confirmed, flags(recipe.confirmed, 102))
    if not confirmed.exists() or all(row["status"] != "ok" for row in rows(confirmed)):
        # All its settings are too slow, and still it gets its two coarsest.
        rungs = bench.rungs(method, keys(recipe.confirmed, 102))
        bench.run(rungs[:2], confirmed, keys(recipe.confirmed, 102))
    stored = ROOT / "results/plans" / name / method
    shutil.rmtree(stored, ignore_errors=True)
    for file in ["measurements.csv", "run.json"] if confirmed.exists() else []:
        stored.mkdir(parents=True, exist_ok=True)
        (stored / file).write_text((confirmed / file).read_text().replace(f"{work}/", ""))
    print(f"{name}, {method}: done", flush=True)


def distil(bench: Bench, name: str) -> None:
    runs = sorted((ROOT / "results/plans" / name).iterdir())
    specs = bench.lines("plan", *runs, "--budget", RECIPES[name].budget)
    header = f"# Made by scripts/make-plans from results/plans/{name}. Do not edit it."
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
    main(Bench(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
