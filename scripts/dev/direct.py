"""`scripts/dev/run direct`: libraries on integers, through the harness and by direct calls in one run.

The direct programs are built as the libraries' authors build theirs. The arguments are further flags of the run.
"""

import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path

from bench import Bench

ROOT = Path(__file__).parents[2]

# Each direct call, with the SPEC of the same function.
PAIRS = {
    "cxx:cc": "pthash:alpha=0.99,c=7,encoder=cc,minimal=true",
    "cxx:ef": "pthash:alpha=0.99,c=6,encoder=ef,minimal=true",
    "rust:ptrhash": "ptrhash:hasher=fast",
    "rust:phastr": "phastr",
    "rust:phastplus": "phastplus:bucket_size=5.25",
    "rust:fmph": "fmph",
}
QUERIES = ["query_ns", "latency_ns", "batch_ns"]

# Builds of one function differ by nearly this factor on a shared machine.
TOLERANCE = 1.15


def compile_pthash(program: Path) -> None:
    metadata = subprocess.check_output(["cargo", "metadata", "--format-version", "1"], cwd=ROOT)
    crate = next(package for package in json.loads(metadata)["packages"] if package["name"] == "pthash")
    library = Path(crate["manifest_path"]).with_name("pthash")
    folders = [library, library / "include", library / "external/essentials/include"]
    flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-pthread", *(f"-I{folder}" for folder in folders)]
    subprocess.run(["g++", *flags, str(ROOT / "competitors/examples/direct.cpp"), "-o", str(program)], check=True)


def figures(bench: Bench, folder: Path) -> list[dict[str, float]]:
    """Of each SPEC, in their order. Outside programs have no gauges, so builds are compared by their least time."""
    builds: dict[tuple[str, str], list[float]] = {}
    with open(folder / "measurements.csv", newline="") as file:
        for row in csv.DictReader(file):
            builds.setdefault((row["method"], row["config"]), []).append(float(row["build_ns_per_key"]))
    points = json.loads(bench.output("show", folder, "--format", "json"))["configurations"]
    by_spec = {(point["method"], point["config"]): point for point in points}
    return [by_spec[spec] | {"build_ns_per_key": min(times)} for spec, times in builds.items()]


def main(bench: Bench, work: Path, rust: str, flags: list[str]) -> bool:
    compile_pthash(work / "cxx")
    programs = ["--external", f"rust={shlex.quote(rust)}", "--external", f"cxx={shlex.quote(str(work / 'cxx'))}"]
    specs = [spec for pair in PAIRS.items() for spec in pair]
    bench.run(specs, work / "run", [*programs, "--key-format", "u64", *(flags or ["--n", "5M"])], repeat=7, turns=15)
    points = figures(bench, work / "run")
    print("| SPEC | Time | Harness, ns | Direct, ns | Ratio |\n| --- | --- | ---: | ---: | ---: |")
    ratios = []
    for spec, direct, ours in zip(PAIRS.values(), points[::2], points[1::2], strict=True):
        for column in ["build_ns_per_key", *QUERIES]:
            if ours.get(column) and direct.get(column):
                ratios.append(ours[column] / direct[column])
                print(f"| {spec} | {column} | {ours[column]:.2f} | {direct[column]:.2f} | {ratios[-1]:.2f} |")
    return len(ratios) >= 2 * len(PAIRS) and max(ratios) <= TOLERANCE


if __name__ == "__main__":
    sys.exit(0 if main(Bench(sys.argv[1]), Path(sys.argv[2]), sys.argv[3], sys.argv[4:]) else 1)
