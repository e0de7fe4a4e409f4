"""Judges the comparisons that detector.sh left in the current folder."""

import json
import sys
from pathlib import Path
from typing import Any

from bench import rows

Comparison = dict[str, Any]

# By method and phase.
FAULTS = {
    ("sichash", "build"): "One more hash per key in construction",
    ("phastr", "query"): "A query that is no longer inlined",
    ("rustphf", "query"): "An unpredictable branch in a query",
    ("bbhash", "query"): "A table read at a stride that misses the cache",
    ("wbpm", "query"): "3% more instructions in a query",
}


def comparisons(copy: str) -> list[Comparison]:
    return [json.loads(path.read_text()) for path in sorted(Path().glob(f"{copy}-*.json"))]


def alarms(comparison: Comparison) -> set[tuple[str, str]]:
    found = [finding for finding in comparison["findings"] if finding["verdict"] == "regression"]
    return {(finding["method"], finding["metric"].split()[0]) for finding in found}


def finding(comparison: Comparison, method: str, metric: str) -> dict[str, Any]:
    findings: list[dict[str, Any]] = comparison["findings"]
    return next(it for it in findings if (it["method"], it["metric"]) == (method, metric))


def judge() -> bool:
    faulty, times = comparisons("faults"), json.loads(Path("times.json").read_text())
    quiet = {
        "A second build": [it["conclusion"] == "no_regression" for it in comparisons("again")],
        "A changed comment": [it["conclusion"] == "no_regression" for it in comparisons("comment")],
        "Edits to other methods or phases": [alarms(it) <= set(FAULTS) for it in faulty],
    }
    for name, results in quiet.items():
        print(f"{name}: no regression in {sum(results)} of {len(results)}")
    for comparison in [*comparisons("again"), *comparisons("comment")]:
        print(*(f"False alarm: {alarm}\n" for alarm in alarms(comparison)), sep="", end="")
    for comparison in faulty:
        print(*(f"False alarm: {alarm}\n" for alarm in alarms(comparison) - set(FAULTS)), sep="", end="")

    met = all(all(results) for results in quiet.values())
    print("\n| Fault | In | Caught | Instructions | Cost | Time |\n| --- | --- | --- | --- | --- | --- |")
    for (method, phase), name in FAULTS.items():
        caught = sum((method, phase) in alarms(comparison) for comparison in faulty)
        counts = [finding(faulty[0], method, f"{phase} {count}")["change"] for count in ("instructions", "cost")]
        low, high = finding(times, method, phase)["interval"]
        changes = f"{counts[0]:+.1%} | {counts[1]:+.1%} | {low:+.0%} to {high:+.0%}"
        print(f"| {name} | {method} | {caught} of {len(faulty)} | {changes} |")
        met &= caught == len(faulty)
    return met


if __name__ == "__main__":
    if sys.argv[1] == "three-percent":
        row = next(row for row in rows(Path(sys.argv[2])) if row["method"] == sys.argv[3])
        print(round(0.03 * float(row["query_instructions"])))
    else:
        sys.exit(0 if judge() else 1)
