"""Searching the ladders for settings that come near a front. Plans are made by it, and verdicts challenged."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from statistics import median

from bench import PANELS, TIMES, Bench, Point, fastest, method_of, rows, spec

# A probe is one build on few keys, so it may be this many times slower than a front that it belongs to.
NEAR = 1.25
# Likewise beside its own method's front, where the number of keys matters less.
NEAR_ITS_OWN = 1.08

# Two rungs that differ by less than one of these factors leave nothing to find between them.
SAME_SPACE = 1.012
SAME_TIME = 1.1

# Of the settings on a method's front, each must be this many times as fast as the next smaller one.
WORTH_A_POINT = 1.04

ROUNDS = 7
TURNS = 5

PAPERS_METHODS = ["sichash", "pthash", "chd", "bdz", "bmz", "fch", "bbhash", "recsplit", "wbpm"]


@dataclass(frozen=True)
class Field:
    """The methods that are compared with each other, in the form that they compete in."""

    name: str
    # Settings that build more than this many times slower than PHast-R are not searched.
    slowest: int

    def has(self, text: str) -> bool:
        if self.name == "paper":
            return method_of(text) in PAPERS_METHODS and self.spell(text) == text
        return "=paper" not in text

    def spell(self, rung: str) -> str:
        if self.name != "paper" or "=paper" in rung:
            return rung
        if method_of(rung) == "recsplit":
            return rung + ",search=paper"
        return rung.replace("placement=rattle", "placement=paper")


TODAY = Field("today", slowest=18)
PAPER = Field("paper", slowest=50)


def timeout(bench: Bench, out: Path, keys: list[str], slowest: int) -> list[str]:
    """The flag that stops what builds `slowest` times slower than PHast-R does on this machine."""
    bench.run(["phastr"], out, keys, repeat=3, turns=1)
    build = median(float(row["build_ns_per_key"]) * int(row["n"]) / 1e9 for row in rows(out))
    wall = median(float(row["wall_seconds"]) for row in rows(out))
    # On small sets, fixed costs and the machine's delays hide what is slow.
    return ["--timeout", f"{max(slowest * build + 1.5 * (wall - build), 0.3):.2f}s"]


def lag(point: Point, rivals: list[Point], time: str) -> float:
    """Its time over that of the fastest rival that is no larger, in the panel where it has fewest."""
    panel = max((panel for panel in PANELS if point.reaches(panel)), default=None)
    if panel is None:
        return float("inf")
    rival = fastest(rivals, panel, point.bits, time)
    return point.times[time] / rival.times[time] if rival else 0


def fronts(points: list[Point], time: str) -> list[Point]:
    """Each method's own, in every panel."""
    found: dict[str, Point] = {}
    for panel in PANELS:
        best: dict[str, float] = {}
        for point in sorted(points, key=lambda point: point.bits):
            if point.reaches(panel) and WORTH_A_POINT * point.times[time] < best.get(point.method, float("inf")):
                best[point.method] = point.times[time]
                found[point.spec] = point
    return list(found.values())


def sides(methods: list[str]) -> list[list[str]]:
    """The paper's claims set SicHash's construction front against that of all its rivals."""
    return [["sichash"], [method for method in methods if method != "sichash"]]


def points_of(methods: list[str], points: Iterable[Point]) -> list[Point]:
    return [point for point in points if point.method in methods]


def between(easier: Point, harder: Point) -> Point:
    """The best that a rung between the two can be."""
    times = {time: min(easier.times[time], harder.times[time]) for time in TIMES}
    return Point(easier.spec, max(easier.load_factor, harder.load_factor), min(easier.bits, harder.bits), times, {})


@dataclass
class Search:
    bench: Bench
    work: Path
    # The keys of the probes, which are few. Space hardly depends on their number.
    keys: list[str]
    among: Field
    probes: dict[str, Point] = field(default_factory=dict)
    statuses: dict[str, str] = field(default_factory=dict)
    runs: int = 0

    def __post_init__(self) -> None:
        self.flags = self.keys + timeout(self.bench, self.work / "limit", self.keys, self.among.slowest)
        offered = json.loads(self.bench.output("plan", self.work / "limit", "--ladders"))
        self.presets = self.in_field(offered["presets"])
        self.ladders = [rungs for ladder in offered["ladders"] if (rungs := self.in_field(ladder))]

    def in_field(self, rungs: list[str]) -> list[str]:
        return [text for text in map(self.among.spell, rungs) if self.among.has(text)]

    def probe(self, specs: list[str]) -> list[Point]:
        """Builds each once more. A setting keeps its quickest times, and is not charged what it wasted by chance."""
        if not specs:
            return []
        self.runs += 1
        out = self.work / f"probes-{self.runs}"
        self.bench.run(specs, out, self.flags, repeat=1, turns=TURNS)
        measured = {spec(row): row for row in rows(out)}
        self.statuses.update({text: row["status"] for text, row in measured.items()})
        points = self.bench.points(out)
        for point in points:
            row = measured[point.spec]
            point.bits -= float(row["waste_bits_per_key"] or 0)
            if row["waste_range_per_key"]:
                point.load_factor = 1 / max(1 / point.load_factor - float(row["waste_range_per_key"]), 1.000001)
            point.times = between(point, self.probes.get(point.spec, point)).times
            self.probes[point.spec] = point
        return points

    def within_reach(self, ladder: list[str]) -> list[str]:
        """Without the rungs that failed, and those beyond a timeout or two failures in a row."""
        rungs = []
        failures = 0
        for rung in ladder:
            status = self.statuses.get(rung)
            if rung in self.probes or status is None:
                rungs.append(rung)
                failures = failures if status is None else 0
            elif status == "timeout" or failures:
                break
            else:
                failures += 1
        return rungs

    def next_rungs(self, ladder: list[str], may_matter: Callable[[Point, str], bool], times: list[str]) -> list[str]:
        """The middle of each gap in which a rung may matter."""
        rungs = self.within_reach(ladder)
        tried = [(index, self.probes[rung]) for index, rung in enumerate(rungs) if rung in self.probes]
        if rungs and rungs[0] not in self.probes:
            return rungs[:1]
        if len(tried) < 2:
            return rungs[1:][len(rungs) // 3 :][:1]
        # Space may fall and rise again along a ladder, so the gaps beside its smallest rung can hide a smaller one.
        smallest = min(point.bits for _, point in tried)
        middles = []
        for (low, easier), (high, harder) in pairwise(tried):
            best = between(easier, harder)
            is_wide = max(easier.bits, harder.bits) > SAME_SPACE * best.bits
            if best.bits == smallest and harder is not tried[-1][1]:
                best.bits /= SAME_SPACE
                open_times = times
            else:
                open_times = [time for time in times if harder.times[time] > SAME_TIME * easier.times[time]]
            if high - low > 1 and is_wide and any(may_matter(best, time) for time in open_times):
                middles.append(rungs[(low + high) // 2])
        (low, easier), (high, hardest) = tried[-2:]
        if beyond := rungs[high + 1 :]:
            shrinking = min(hardest.bits / easier.bits, 1) ** (len(beyond) / (high - low))
            if any(may_matter(replace(hardest, bits=shrinking * hardest.bits), time) for time in times):
                middles.append(beyond[len(beyond) // 2])
        return middles

    def near(self, rivals: Callable[[], list[Point]], methods: list[str], times: list[str]) -> list[str]:
        """The best settings of `methods` that come near the front of the rivals, which are probes too."""
        own: dict[str, list[Point]] = {}
        front: list[Point] = []

        def take_stock() -> None:
            front[:] = rivals()
            for method in methods:
                own[method] = points_of([method], self.probes.values())

        def may_matter(point: Point, time: str) -> bool:
            return lag(point, front, time) <= NEAR and lag(point, own[point.method], time) <= NEAR_ITS_OWN

        def hopefuls(time: str) -> list[Point]:
            return [point for method in methods for point in own[method] if may_matter(point, time)]

        ladders = [ladder for ladder in self.ladders if method_of(ladder[0]) in methods]
        take_stock()
        for _ in range(ROUNDS):
            self.probe([rung for ladder in ladders for rung in self.next_rungs(ladder, may_matter, times)])
            take_stock()
        # A second build takes some luck out of the choice.
        self.probe([point.spec for time in times for point in hopefuls(time)])
        take_stock()
        return list(dict.fromkeys(point.spec for time in times for point in fronts(hopefuls(time), time)))

    def near_their_front(self, methods: list[str]) -> list[str]:
        """The best settings near the construction front that the methods have together."""
        return self.near(lambda: points_of(methods, self.probes.values()), methods, ["build"])

    def methods(self) -> list[str]:
        return list(dict.fromkeys(method_of(ladder[0]) for ladder in self.ladders))
