"""Running phfbench, and reading what it measured."""

import csv
import json
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PANELS = [0.8, 0.85, 0.9, 0.95, 0.97, 1.0]
TIMES = ["build", "query"]

Row = dict[str, str]
Json = dict[str, Any]


def table(file: Path) -> list[Row]:
    with open(file, newline="") as text:
        return list(csv.DictReader(text))


def write_table(file: Path, header: Iterable[str], lines: Iterable[Row]) -> None:
    with open(file, "w", newline="") as text:
        writer = csv.DictWriter(text, list(header), lineterminator="\n")
        writer.writeheader()
        writer.writerows(lines)


def rows(run: Path) -> list[Row]:
    return table(run / "measurements.csv")


def spec(row: Row) -> str:
    return f"{row['method']}:{row['config']}"


def method_of(text: str) -> str:
    return text.partition(":")[0]


@dataclass
class Point:
    spec: str
    load_factor: float
    bits: float
    # Steadied nanoseconds, for each of TIMES.
    times: dict[str, float]
    # Their 95% intervals, where there are any.
    intervals: dict[str, list[float]]

    @property
    def method(self) -> str:
        return method_of(self.spec)

    def reaches(self, panel: float) -> bool:
        return self.load_factor >= (panel - 0.001 if panel < 1 else 1)


def fastest(points: Iterable[Point], panel: float, bits: float, time: str) -> Point | None:
    fitting = [point for point in points if point.reaches(panel) and point.bits <= bits]
    return min(fitting, key=lambda point: point.times[time], default=None)


@dataclass
class Bench:
    binary: str

    def output(self, *arguments: object) -> str:
        """Exit code 1 only tells of rows that are not ok."""
        command = [self.binary, *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode not in (0, 1):
            sys.exit(f"{' '.join(command[:4])} ... failed:\n{result.stderr[-2000:]}")
        return result.stdout

    def advice(self, run: Path, *flags: object) -> Json:
        fields: Json = json.loads(self.output("recommend", run, *flags, "--format", "json"))
        return fields

    def run(self, specs: Iterable[str], out: Path, flags: list[str], repeat: int, turns: int) -> None:
        if distinct := list(dict.fromkeys(specs)):
            self.output("run", *distinct, *flags, "--repeat", repeat, "--turns", turns, "--no-figures", "--out", out)

    def points(self, run: Path) -> list[Point]:
        """Those of its largest size."""
        shown = json.loads(self.output("show", run, "--format", "json"))["configurations"]
        largest = max((fields["n"] for fields in shown), default=0)
        columns = {"build": "build_ns_per_key", "query": "query_ns"}
        points = []
        for fields in shown:
            if fields["n"] == largest:
                times = {time: fields[column] for time, column in columns.items()}
                known = fields["intervals"]
                intervals = {time: known[column] for time, column in columns.items() if column in known}
                points.append(Point(spec(fields), fields["load_factor"], fields["bits_per_key"], times, intervals))
        return points
