"""`scripts/dev/run direct`: PtrHash and PHast-R on integers, through the harness and by direct calls in one run."""

import shlex
import sys
from pathlib import Path
from statistics import median

from search import Bench, rows as rows_of

MODES = {"throughput": "query", "latency": "latency", "batch": "batch"}


def main(bench: Bench, folder: Path, program: str) -> bool:
    flags = ["--external", f"direct={shlex.quote(program)}", "--key-format", "u64", "--n", "5M,50M", "--timeout", "2m"]
    specs = ["ptrhash:hasher=fast", "direct:ptrhash", "phastr", "direct:phastr"]
    bench.run(specs, folder, [*flags, "--queries", "latency,batch"], repeat=9)
    rows = rows_of(folder)
    print("| Keys | Method | Mode | Harness, ns | Direct, ns | Ratio | Hashing alone, ns |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    met = True
    for n in sorted({row["n"] for row in rows}, key=int):
        for method in ["ptrhash", "phastr"]:
            harness = [row for row in rows if (row["n"], row["method"]) == (n, method)]
            direct = [row for row in rows if (row["n"], row["method"], row["config"]) == (n, "direct", method)]
            for mode, name in MODES.items():
                # Wall times, as an outside program has no gauges.
                ours, theirs = (median(float(row[f"{name}_ns"]) for row in way) for way in (harness, direct))
                floor = median(float(row[f"{name}_hash_ns"]) for row in harness)
                print(f"| {n} | {method} | {mode} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} | {floor:.2f} |")
                met &= abs(ours / theirs - 1) <= 0.1
    print(f"\nTarget {'met' if met else 'missed'}.")
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Bench(sys.argv[1]), Path(sys.argv[2], "run"), sys.argv[3]) else 1)
