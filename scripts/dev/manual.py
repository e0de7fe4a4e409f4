"""`scripts/dev/run manual`: runs each command of phfbench that the README and docs/ show, at a small size."""

import gzip
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Each pattern of a command, and what makes it small or fit the folder that it runs in.
CHANGES = [
    (r"^scripts/bench|^docker run .*? phfbench(?= )", "phfbench"),
    (r"(?<= )/results/|/usr/share/dict/", ""),
    (r"--n \w+(,\w+)+", "--n 200,300"),
    (r"--n \w+(?= |$)", "--n 300"),
    (r"--budget \w+", "--budget 3s"),
    (r"(?<=phfbench )(sweep|run) (?!--count)", r"\1 --turns 2 "),
    (r" reproduce( pareto)?", " reproduce overload-binary --scale smoke"),
    (r"> (~|\").*", "> /dev/null"),
    # A small run shares no size with the published one.
    (r"(?<=plot )results/standard/pareto-5M mine", "mine"),
    # A synopsis has its optional flags in brackets, and a duel's verdict would depend on the clock.
    (r" \[--.*", ""),
    (r"(duel .*?)( --threshold.*)?$", r"\1 --rounds 1 --space-only"),
    (r"--outside", "--outside --n 300"),
]

# Names that a page gives to a run that it does not make.
STORED_RUNS = {"run", "run-1", "run-2", "run-3", "OLD", "NEW"}


def commands(page: Path) -> list[str]:
    found = []
    for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL):
        for line in block.replace("\\\n", " ").splitlines():
            command = re.sub(r" +#.*", "", line)
            for pattern, replacement in CHANGES:
                command = re.sub(pattern, replacement, command)
            if command.startswith("phfbench "):
                found.append(command)
    return found


def furnish(folder: Path, phfbench: Path) -> None:
    """Gives a page's folder the programs and keys that the pages speak of."""
    (folder / "bin").mkdir(parents=True)
    for name in ["bin/phfbench", "old", "new"]:
        (folder / name).symlink_to(phfbench)
    for name in ["old-program", "new-program"]:
        (folder / name).write_text(f'#!/bin/sh\nexec "{ROOT}/competitors/bbhash-cpp/run" "$@"\n')
        (folder / name).chmod(0o755)
    (folder / "competitors").symlink_to(ROOT / "competitors")
    (folder / "results").mkdir()
    (folder / "results/standard").symlink_to(ROOT / "results/standard")
    for name in ["urls.txt", "american-english-huge"]:
        (folder / name).write_text("".join(f"https://example.org/{number}\n" for number in range(2000)))
    genome = ">genome\n" + "".join(random.Random(1).choices("ACGT", k=20_000)) + "\n"
    (folder / "NC_008253.fna.gz").write_bytes(gzip.compress(genome.encode()))


def works(command: str, folder: Path) -> bool:
    for name in STORED_RUNS.intersection(re.sub(r"--out \S+", "", command).split()[2:]):
        if not (folder / name).exists():
            shutil.copytree(ROOT / "results/standard/pareto-5M", folder / name)
    environment = {**os.environ, "PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}
    result = subprocess.run(["bash", "-c", command], cwd=folder, env=environment, capture_output=True, check=False)
    print(f"{'ok' if result.returncode == 0 else 'FAILED'}: {command}", flush=True)
    if result.returncode != 0:
        print((result.stdout + result.stderr).decode()[-2000:])
    return result.returncode == 0


def main(phfbench: Path, scratch: Path) -> bool:
    results = []
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        furnish(scratch / page.stem, phfbench)
        results += [works(command, scratch / page.stem) for command in commands(page)]
    return bool(results) and all(results)


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]).absolute(), Path(sys.argv[2])) else 1)
