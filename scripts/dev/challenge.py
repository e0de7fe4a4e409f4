"""`scripts/dev/run challenge RUN [today|paper]`: tries to make the losers of a stored run win.

It searches the ladders anew, on a part of the run's keys, for settings that the run lacks and that come near a sole
winner of another method. It times those beside the winners, at the run's largest size. In a reproduction it does so in
each field, or in the one that is named. There it also seeks better settings for both sides of the claims on fronts, and
judges all claims again with them. WORK names a folder that keeps what was measured.
"""

import json
import math
import os
import re
import shlex
import shutil
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from bench import PANELS, TIMES, Bench, Point, Row, fastest, rows, spec, table, write_table
from search import PAPER, TODAY, Field, Search, lag, points_of, sides, timeout

PROBED_KEYS = 300_000

# Other keys change a function's space by this factor, so a winner may take as much more than its challenger.
SAME_SPACE = 1.01
# By this factor a probe may be too large.
PROBED_SPACE = 1.02

# A challenger must be faster by this factor at least, however narrow the intervals are.
LEAST_LEAD = 1.03
# A probe is timed at full size unless it is this many times slower than the winner's.
WORTH_TIMING = 1.1

# One challenger is enough to overturn a verdict, so only this many of the likeliest are timed for each.
PER_VERDICT = 3

# A setting is added to the claims only if it is this many times as fast as all that its side has in that space.
WORTH_ADDING = 1.15

# So many of the run's own settings tell how its times compare with those of this machine.
YARDSTICKS = 6


@dataclass(frozen=True)
class Verdict:
    """A method wins alone in one objective, within each budget of space from `low` up to `high`, or in any."""

    objective: str
    panel: float
    method: str
    low: float | None
    high: float

    def __str__(self) -> str:
        budgets = f" from {self.low} to {self.high} bits" if self.low else ""
        return f"{self.method} wins in {self.objective}{budgets} at load factor {self.panel}"


def copy_field(run: Path, field: Field, copy: Path) -> None:
    shutil.rmtree(copy, ignore_errors=True)
    copy.mkdir(parents=True)
    shutil.copy(run / "run.json", copy)
    for file in run.glob("*.csv"):
        if file.stem in ("measurements", "turns", "samples") and (lines := table(file)):
            write_table(copy / file.name, lines[0], [line for line in lines if field.has(spec(line))])


def key_flags(bench: Bench, run: Path) -> tuple[int, list[str]]:
    """The run's largest size, and the flags that give its keys and threads."""
    advice = bench.advice(run)
    return advice["n"], shlex.split(advice["choices"][0]["run_command"])[3:]


def sole_verdicts(bench: Bench, run: Path, n: int) -> list[Verdict]:
    bench.output("plot", run, "--formats", "svg")
    verdicts = []
    for line in table(run / "bands.csv") + table(run / "winners.csv"):
        if line["verdict"] == "sole" and int(line["n"]) == n and line["objective"] in [*TIMES, "space"]:
            budgets = float(line["from"]) if "from" in line else None, float(line.get("to") or math.inf)
            verdicts.append(Verdict(line["objective"], float(line["min_load_factor"]), line["method"], *budgets))
    return verdicts


def is_surely_faster(challenger: Point, defender: Point, time: str) -> bool:
    widths = [math.log(high / low) / 2 for low, high in (challenger.intervals[time], defender.intervals[time])]
    return math.log(defender.times[time] / challenger.times[time]) > max(math.hypot(*widths), math.log(LEAST_LEAD))


class Challenge:
    """Of one field of one sweep."""

    def __init__(self, bench: Bench, run: Path, field: Field, work: Path) -> None:
        self.bench = bench
        self.work = work
        copy_field(run, field, work / "stored")
        self.n, self.keys = key_flags(bench, work / "stored")
        self.verdicts = sole_verdicts(bench, work / "stored", self.n)
        self.stored = bench.points(work / "stored")
        self.tried = {spec(row) for row in rows(run)}
        self.limited = self.keys + timeout(bench, work / "limit", self.keys, field.slowest)
        probed = list(self.keys)
        if self.n > PROBED_KEYS:
            place = probed.index("--n") if "--n" in probed else len(probed)
            probed[place : place + 2] = ["--n", str(PROBED_KEYS)]
        self.search = Search(bench, work / "search", probed, field)
        self.methods = [method for method in self.search.methods() if points_of([method], self.stored)]

    def probes_of(self, points: list[Point], times: list[str]) -> list[Point]:
        """Of those on the points' common front."""
        front = [point.spec for point in points if any(lag(point, points, time) <= 1 for time in times)]
        self.search.probe(front)
        return self.search.probe(front)

    def new_near(self, rivals: list[Point], methods: list[str], times: list[str]) -> list[Point]:
        found = self.search.near(lambda: rivals, methods, times)
        return [self.search.probes[text] for text in found if text not in self.tried]

    def contested(self, challenger: Point, slack: float = 1) -> list[tuple[Verdict, Point]]:
        """The verdicts that it could overturn, each with the winner's setting that it would have to beat."""
        contests = []
        for verdict in self.verdicts:
            if verdict.method == challenger.method or not challenger.reaches(verdict.panel):
                continue
            own = [point for point in self.stored if point.method == verdict.method and point.reaches(verdict.panel)]
            budget = SAME_SPACE * challenger.bits
            if verdict.objective == "space":
                smallest = min(own, key=lambda point: point.bits)
                contests += [(verdict, smallest)] if challenger.bits < slack * smallest.bits else []
            elif verdict.low is None or verdict.low / slack <= budget < slack * verdict.high:
                defender = fastest(own, verdict.panel, max(budget, verdict.low or math.inf), verdict.objective)
                contests += [(verdict, defender)] if defender else []
        return contests

    def threats(self, probes: list[Point]) -> list[str]:
        """For each verdict, the probes that come nearest to its winner's."""
        ranked: dict[Verdict, list[tuple[float, str]]] = {}
        for probe in probes:
            for verdict, defender in self.contested(probe, PROBED_SPACE):
                time = verdict.objective
                rival = self.search.probes.get(defender.spec)
                if time == "space":
                    behind = probe.bits / defender.bits
                else:
                    behind = probe.times[time] / rival.times[time] if rival else 0
                if behind <= WORTH_TIMING:
                    ranked.setdefault(verdict, []).append((behind, probe.spec))
        return [text for found in ranked.values() for _, text in sorted(found)[:PER_VERDICT]]

    def overturned(self) -> list[str]:
        found = self.new_near(self.probes_of(self.stored, TIMES), self.methods, TIMES)
        threats = self.threats(found)
        # Their space at full size tells whom they have to beat.
        self.bench.run(threats, self.work / "sized", self.limited, repeat=1, turns=1)
        sized = self.bench.points(self.work / "sized") if threats else []
        duels = [(verdict, point, defender) for point in sized for verdict, defender in self.contested(point)]
        specs = [point.spec for _, *points in duels for point in points]
        self.bench.run(specs, self.work / "duels", self.keys, repeat=3, turns=100)
        timed = {point.spec: point for point in self.bench.points(self.work / "duels")} if duels else {}
        print(
            f"{len(self.verdicts)} sole verdicts, {len(self.search.statuses)} rungs probed, "
            f"{len(sized)} challengers in {len(duels)} duels."
        )
        findings = []
        for verdict, *points in duels:
            challenger, defender = (timed.get(point.spec) for point in points)
            time = verdict.objective
            if not challenger or not defender:
                continue
            if time == "space":
                findings.append(f"{verdict}, but {challenger.spec} takes only {challenger.bits:.3f} bits.")
            elif is_surely_faster(challenger, defender, time):
                findings.append(
                    f"{verdict}, but {challenger.spec} takes {challenger.times[time]:.1f} ns in "
                    f"{challenger.bits:.3f} bits, and {defender.spec} {defender.times[time]:.1f} ns."
                )
        return findings

    def better_for_claims(self) -> list[str]:
        specs = []
        for side in sides(self.methods):
            rivals = self.probes_of(points_of(side, self.stored), ["build"])
            found = self.new_near(rivals, side, ["build"])
            for probe in sorted(found, key=lambda probe: probe.times["build"]):
                if WORTH_ADDING * lag(replace(probe, bits=SAME_SPACE * probe.bits), rivals, "build") < 1:
                    specs.append(probe.spec)
                    rivals.append(probe)
        return specs


def add_to_copy(bench: Bench, specs: list[str], sweep: Path, work: Path) -> None:
    """Times them beside some of the sweep's settings, and adds their builds to it as if its machine had made them."""
    stored = {point.spec: point for point in bench.points(sweep) if PAPER.has(point.spec)}
    front = [point for point in stored.values() if lag(point, list(stored.values()), "build") <= 1]
    yardsticks = sorted((point for point in front if point.reaches(PANELS[-2])), key=lambda it: it.times["build"])
    bench.run([*specs, *(it.spec for it in yardsticks[:YARDSTICKS])], work, key_flags(bench, sweep)[1], 3, turns=1)
    timed = {point.spec: point for point in bench.points(work)}
    scale = median(stored[text].times["build"] / timed[text].times["build"] for text in timed if text in stored)
    lines = rows(sweep)
    builds = [row for row in rows(work) if spec(row) not in stored and row["status"] == "ok"]
    for row in builds:
        usual = median(float(other["build_ns_per_key"]) for other in builds if spec(other) == spec(row))
        time = scale * timed[spec(row)].times["build"] * float(row["build_ns_per_key"]) / usual
        gauges = {column: "" for column in ["build_lost", "build_core_ns", "build_clock_ns"]}
        lines.append({column: row.get(column, "") for column in lines[0]} | gauges | {"build_ns_per_key": str(time)})
    write_table(sweep / "measurements.csv", lines[0], lines)


def has_moved(before: Row, after: Row) -> bool:
    """Whether the verdict is another, or the first intervals of the two lie apart."""
    found = [re.search(r"\(([\d.]+) to ([\d.]+)\)", claim["measured"]) for claim in (before, after)]
    intervals = sorted((float(interval[1]), float(interval[2])) for interval in found if interval)
    return before["verdict"] != after["verdict"] or (len(intervals) == 2 and intervals[0][1] < intervals[1][0])


def overturned_claims(bench: Bench, run: Path, specs: list[str], work: Path) -> list[str]:
    copy = work / "with-challengers"
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(run, copy)
    claims = []
    for sweeps in [[], sorted(copy.glob("pareto-*/"))]:
        for sweep in sweeps:
            add_to_copy(bench, specs, sweep, work / f"claims-{sweep.name}")
        bench.output("plot", copy, "--formats", "svg")
        claims.append(table(copy / "claims.csv"))
    print(f"{len(claims[0])} claims, judged again with {len(specs)} more settings.")
    return [
        f"That {before['claim']}: {before['verdict']} ({before['measured']}), "
        f"but with more settings {after['verdict']} ({after['measured']})."
        for before, after in zip(*claims, strict=True)
        if has_moved(before, after)
    ]


def main(bench: Bench, work: Path, run: Path, fields: list[Field]) -> bool:
    manifest = json.loads((run / "run.json").read_text())
    if manifest.get("table") or any(method.get("command") for method in manifest["methods"]):
        sys.exit("error: only a run of built-in functions can be challenged, without --table or --external")
    is_reproduction = manifest["kind"] == "reproduce"
    sweeps = run.glob("pareto-*/") if is_reproduction else [run]
    sweep = max(sweeps, key=lambda sweep: int(rows(sweep)[0]["n"]))
    findings = []
    for field in fields or ([PAPER, TODAY] if is_reproduction else [TODAY]):
        print(f"Challenging the field `{field.name}` of {sweep}.", flush=True)
        challenge = Challenge(bench, sweep, field, work / field.name)
        findings += challenge.overturned()
        if is_reproduction and field == PAPER:
            findings += overturned_claims(bench, run, challenge.better_for_claims(), work)
    print("\n".join(f"Overturned: {finding}" for finding in findings) or "Nothing was overturned.")
    return not findings


if __name__ == "__main__":
    named = [field for field in (PAPER, TODAY) if field.name in sys.argv[4:]]
    if len(sys.argv) != 4 + len(named) or not (Path(sys.argv[3]) / "run.json").exists():
        sys.exit("usage: scripts/dev/run challenge RUN [today|paper]")
    sys.exit(0 if main(Bench(sys.argv[1]), Path(os.environ.get("WORK", sys.argv[2])), Path(sys.argv[3]), named) else 1)
