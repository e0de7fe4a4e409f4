"""`scripts/dev/run direct`: PtrHash and PHast-R on integers, through the harness and by direct calls in one run."""

import json
import shlex
import sys
from pathlib import Path

from search import Bench

MODES = {"throughput": "query_ns", "latency": "latency_ns", "batch": "batch_ns"}

# The harness may take this many times as long. It fetches keys with its clock stopped, so it may well be quicker.
TOLERANCE = 1.15


def main(bench: Bench, folder: Path, program: str) -> bool:
    flags = ["--external", f"direct={shlex.quote(program)}", "--key-format", "u64", "--n", "5M,50M", "--timeout", "2m"]
    specs = ["ptrhash:hasher=fast", "direct:ptrhash", "phastr", "direct:phastr"]
    bench.run(specs, folder, [*flags, "--queries", "latency,batch"])
    points = json.loads("\n".join(bench.lines("show", folder, "--format", "json")))["configurations"]
    direct = {(point["n"], point["config"]): point for point in points if point["method"] == "direct"}
    print("| Keys | Method | Mode | Harness, ns | Direct, ns | Ratio |\n| --- | --- | --- | --- | --- | --- |")
    ratios = []
    for point in [point for point in points if point["method"] != "direct"]:
        for mode, column in MODES.items():
            ours, theirs = point[column], direct[point["n"], point["method"]][column]
            ratios.append(ours / theirs)
            print(f"| {point['n']} | {point['method']} | {mode} | {ours:.2f} | {theirs:.2f} | {ratios[-1]:.2f} |")
    return len(ratios) == len(specs) * len(MODES) and max(ratios) <= TOLERANCE


if __name__ == "__main__":
    sys.exit(0 if main(Bench(sys.argv[1]), Path(sys.argv[2], "run"), sys.argv[3]) else 1)
