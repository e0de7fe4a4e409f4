"""A long search for one method's fronts, from which plans are made and by which they are judged."""

import csv
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

# Settings that build more than this many times slower than PHast-R are left out.
SLOWEST = 18

# How often the gaps beside the fronts are halved.
ROUNDS = 2

# How often a smaller function is sought at full size.
SMALLER_ROUNDS = 3

# A plan only needs to know which settings are near a front.
TURNS = 15

PANELS = [0.8, 0.85, 0.9, 0.95, 0.97, 1.0]

Row = dict[str, str]


def rows(run: Path) -> list[Row]:
    with open(run / "measurements.csv", newline="") as file:
        return list(csv.DictReader(file))


def spec(row: Row) -> str:
    return f"{row['method']}:{row['config']}"


def reaches(load_factor: float, panel: float) -> bool:
    return load_factor >= (panel - 0.001 if panel < 1 else 1)


def smaller(searched: list[Row], confirmed: list[Row]) -> list[str]:
    """For each panel, the search's smallest that is untried at full size and not likely to time out there."""

    def bits(row: Row) -> float:
        return float(row["bits_per_key"]) - float(row["waste_bits_per_key"] or 0)

    built = {spec(row): row for row in searched if row["status"] == "ok"}
    tried = {spec(row): row["status"] for row in confirmed}
    too_slow = [float(row["build_ns_per_key"]) for name, row in built.items() if tried.get(name) == "timeout"]
    limit = 0.85 * min(too_slow, default=float("inf"))
    found = []
    for panel in PANELS:
        own = {name: row for name, row in built.items() if reaches(float(row["load_factor"]), panel)}
        best = min((bits(row) for name, row in own.items() if tried.get(name) == "ok"), default=float("inf"))
        # What was wasted by chance is only estimated, so such a setting may be smaller than it seems.
        hopes = [
            row
            for name, row in own.items()
            if name not in tried
            and float(row["build_ns_per_key"]) < limit
            and bits(row) < best * (1.03 if row["waste_bits_per_key"] else 0.995)
        ]
        if hopes:
            found.append(spec(min(hopes, key=bits)))
    return found


@dataclass
class Bench:
    binary: str

    def lines(self, *arguments: object) -> list[str]:
        """What it prints, without comments. Exit code 1 only tells of rows that are not ok."""
        command = [self.binary, *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode not in (0, 1):
            sys.exit(f"{' '.join(command[:4])} ... failed:\n{result.stderr[-2000:]}")
        return [line for line in result.stdout.splitlines() if not line.startswith("#")]

    def methods(self) -> list[str]:
        rungs = self.lines("sweep", "--dry-run", "--n", 1000, "--budget", "1h")
        return sorted({rung.split(":")[0] for rung in rungs})

    def rungs(self, method: str, flags: list[str]) -> list[str]:
        """From coarse to fine."""
        return self.lines("sweep", "--methods", method, "--plan", "/dev/null", *flags, "--dry-run", "--budget", "1h")

    def run(self, specs: list[str], out: Path, flags: list[str], repeat: int = 1) -> None:
        if specs:
            effort = ["--repeat", repeat, "--turns", TURNS, "--no-figures"]
            self.lines("run", *dict.fromkeys(specs), *flags, *effort, "--out", out)

    def timeout(self, out: Path, keys: list[str]) -> list[str]:
        """The flag that stops what is too slow on this machine."""
        self.run(["phastr"], out, keys, repeat=3)
        build = median(float(row["build_ns_per_key"]) * int(row["n"]) / 1e9 for row in rows(out))
        wall = median(float(row["wall_seconds"]) for row in rows(out))
        return ["--timeout", f"{SLOWEST * build + 1.5 * (wall - build):.2f}s"]

    def search(self, method: str, out: Path, flags: list[str], seconds_per_rung: float) -> list[str]:
        """Tries its ladders from coarse to fine, and then more finely beside its fronts.

        Returns the plan that follows from that. A search that was cut short resumes.
        """
        found = out / "found.txt"
        if found.exists():
            return found.read_text().split()
        sweep = ["sweep", "--methods", method, "--plan", "/dev/null", *flags]
        rungs = len(self.rungs(method, flags))
        self.lines(*sweep, "--budget", f"{(rungs + 200) * seconds_per_rung:.0f}s", "--out", out)
        best: list[str] = []
        if any(row["status"] == "ok" for row in rows(out)):
            for _ in range(ROUNDS):
                self.run(self.lines("plan", out, "--gaps"), out, flags)
            best = self.lines("plan", out)
        found.write_text("\n".join(best))
        return best

    def confirm(self, best: list[str], search: Path, out: Path, flags: list[str]) -> None:
        """Measures what a search found at full size. What is smallest within the limit may differ there."""
        self.run(best, out, flags)
        done = out / f"{search.parent.name}-{search.name}.done"
        if best and not done.exists():
            for _ in range(SMALLER_ROUNDS):
                self.run(smaller(rows(search), rows(out)), out, flags)
            done.touch()
