"""The work of scripts/check-tables."""

import sys
from itertools import product
from pathlib import Path
from statistics import median

from search import Bench, rows

SPECS = {"phastr": "phastr", "ptrhash": "ptrhash", "hashmap": "hashmap:hasher=foldhash"}
COLUMNS = ["table_bytes_per_key", "lookup_ns", "lookup_latency_ns"]
ROUNDS = 7


def main(bench: Bench, direct: Bench, scratch: Path) -> bool:
    print("| Keys | Table | Bytes per key | Throughput, ns | Latency, ns |\n| --- | --- | --- | --- | --- |")
    met = True
    for n, key_format, (method, spec) in product([300, 5_000_000], ["lines", "u64"], SPECS.items()):
        flags = ["--n", str(n), "--key-format", key_format, "--table", "keys", "--absent", "30%"]
        out, directly = scratch / f"{n}-{key_format}-{method}", []
        for round_ in range(1, ROUNDS + 1):
            bench.run([spec], out, flags, repeat=round_)
            directly.append([float(word) for word in direct.lines(method, key_format, n)[0].split()])
        ours = [median(float(row[column]) for row in rows(out)) for column in COLUMNS]
        theirs = [median(figures) for figures in zip(*directly)]
        cells = " | ".join(f"{a:.1f}, {b:.1f}" for a, b in zip(ours, theirs))
        allowed = [0.02 * theirs[0], *(max(1, 0.15 * time) for time in theirs[1:])]
        agrees = all(abs(a - b) <= most for a, b, most in zip(ours, theirs, allowed))
        print(f"| {n} {key_format} | {method} | {cells} |{'' if agrees else ' differs'}", flush=True)
        met &= agrees
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Bench(sys.argv[1]), Bench(sys.argv[2]), Path(sys.argv[3])) else 1)
