"""`scripts/dev/run export`: builds and runs exported projects outside the checkout, and compares them with the harness.

Every form must have the measured size to the byte, and every method its query time within 15%.
A program that depends on an export must survive misuse, open what earlier exports saved, give the same bytes on any
number of cores, and build offline from vendored crates. The README must tell the truth of its crates and licence.
"""

import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

# One SPEC of each method, on lines. A method that is not named comes with its defaults.
TIMED = """sichash pthash chd bdz bmz chm
    fch:c=12 bbhash recsplit wbpm:b=512 ptrhash phast:seed_bits=6 phastplus
    phastr fmph fmphgo consensus hashmap""".split()

# For --quick: one form of each library that tests/export.rs does not build.
QUICK = """phastplus:seed_bits=10,wrap=2 ptrhash:remap=cacheline phastr chd:minimal=true
    pthash:encoder=cc,partition=10000""".split()

# Every other way through the methods' forms, by key format.
FORMS = {
    "lines": """sichash:memory=64,w=32,minimal=true,metadata=compact,placement=matching,b=200
        pthash:encoder=dd,minimal=true,partition=20000 chd:minimal=true,prehash=false bdz:minimal=false bbhash:prehash=false
        ptrhash:variant=compact ptrhash:parts=many ptrhash:minimal=false,alpha=0.9,variant=compact
        phast:remap=fast,slice=512 phast:minimal=false,seed_bits=5 phastplus:wrap=0,remap=fast
        phastplus:wrap=2,seed_bits=10 phastplus:minimal=false,wrap=3,shift_bits=6 phastr:seed_bits=10
        fmphgo:seed_bits=1 fmphgo:seed_bits=8 rustphf:algorithm=ptrhash""".split(),
    "u64": """sichash pthash:encoder=pc,partition=500000 chd ptrhash:hasher=fast ptrhash:hasher=strong,remap=ef
        phast phastplus:wrap=3,shift_bits=6 phastr phastr:seed_bits=7 fmphgo:seed_bits=2 bbhash hashmap
        consensus:layout=query""".split(),
    "u32": ["ptrhash"],
    "decimal": ["wbpm"],
    "bytes:20": ["recsplit"],
    "kmer:31": ["fmph"],
}
# Whole tables: the SPEC, the key format and the flags.
TABLES = [
    ("sichash", "lines", "--table keys --inline-keys 23"),
    ("phastr", "u64", "--table keys --value-size 16"),
    ("ptrhash", "lines", "--table fingerprint:8 --value-size 1"),
    ("bbhash", "u64", "--table unchecked"),
    ("hashmap:hasher=foldhash", "lines", "--table keys --inline-keys 23"),
]
ROOT = Path(__file__).resolve().parents[2]
# The form of each map in tests/fixtures/saved-v1, which is named after its method.
SAVED = """ptrhash fmph:prehash=false fmphgo bbhash:prehash=false phastplus:seed_bits=10,wrap=2 phastr
    chd:minimal=true,prehash=false pthash:encoder=dd,minimal=true""".split()
# The other libraries that can save, and without --quick more of their forms. Later formats have maps of these two too.
UNSAVED = ["rustphf", "sichash"]
# For --quick: the libraries with build scripts of ours, which are also built from vendored crates.
VENDORED = ["pthash"]
MORE_UNSAVED = """bdz bdz:minimal=false bmz chm fch:c=8 chd phast phast:remap=fast phastplus:wrap=0 phastr:seed_bits=10
    pthash pthash:encoder=ef,minimal=true pthash:encoder=pc,minimal=true,partition=10000 pthash:encoder=cc,alpha=1
    ptrhash:remap=cacheline ptrhash:variant=compact,minimal=false rustphf:algorithm=ptrhash
    recsplit wbpm consensus consensus:alpha=0.8,k=16 shockhash:leaf=24 morphishash:leaf=24""".split()

# On a shared cache one query time can double between runs, so a median needs several pairs.
ROUNDS = 7


@dataclass
class Case:
    spec: str
    key_format: str
    keys: Path
    table: str = ""
    program: Path = Path()


def write_keys(key_format: str, count: int) -> Path:
    source, path = random.Random(1), Path(f"keys-{key_format}-{count}").absolute()
    if key_format == "lines":
        path.write_text("".join(source.randbytes(source.randint(5, 25)).hex() + "\n" for _ in range(count)))
    elif key_format == "decimal":
        path.write_text("".join(f"{source.getrandbits(64)}\n" for _ in range(count)))
    elif key_format.startswith("kmer"):
        path.write_text(">genome\n" + "".join(source.choices("ACGT", k=count)) + "\n")
    else:
        path.write_bytes(source.randbytes(count * {"u32": 4, "u64": 8, "bytes:20": 20}[key_format]))
    return path


def output(*command: str | Path, folder: str = ".") -> str:
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed in {folder}:\n{result.stdout}{result.stderr}")
    return result.stdout


def cargo_build(folder: str, profile: str = "dev") -> None:
    """Builds without a warning."""
    lines = output("cargo", "build", "--profile", profile, "--message-format", "json", folder=folder).splitlines()
    messages = [json.loads(line) for line in lines]
    for message in messages:
        if message["reason"] == "compiler-message":
            sys.exit(f"{folder} compiles with warnings:\n{message['message']['rendered']}")


def compile_export(phfbench: str, case: Case, profile: str) -> None:
    """All take turns in one folder, so that Cargo builds each dependency once."""
    output(phfbench, "export", case.spec, "--key-format", case.key_format, *case.table.split(), "--out", "project")
    cargo_build("project", profile)
    built = Path(os.environ["CARGO_TARGET_DIR"], "debug" if profile == "dev" else profile, "perfect-hash")
    case.program = Path(shutil.copy(built, f"program-{id(case)}")).absolute()


def measured_row(phfbench: str, case: Case) -> dict[str, str]:
    shutil.rmtree("run", ignore_errors=True)
    keys = ["--keys", str(case.keys), "--key-format", case.key_format, *case.table.split()]
    output(phfbench, "run", case.spec, *keys, "--repeat", "1", "--turns", "30", "--no-figures", "--out", "run")
    with open("run/pareto.csv", newline="") as file:
        return next(csv.DictReader(file))


def measured(phfbench: str, case: Case) -> tuple[int, float]:
    """The bytes, and the time of a query."""
    row = measured_row(phfbench, case)
    return round(float(row["bits_per_key"]) * int(row["n"]) / 8), float(row["query_ns"])


def exported(case: Case, saves: bool) -> tuple[int, float]:
    Path("saved").unlink(missing_ok=True)
    found = re.search(r"(\S+) ns per query\n.*, (\d+) bytes", output(case.program, case.keys, *["saved"] * saves))
    assert found, "the program prints both figures"
    return int(found[2]), float(found[1])


def sizes_agree(phfbench: str, cases: list[Case], profile: str) -> bool:
    agree = True
    for case in cases:
        compile_export(phfbench, case, profile)
        saves = "from_bytes" in Path("project/README.md").read_text()
        ours, theirs = measured(phfbench, case)[0], exported(case, saves)[0]
        verdict = "as measured" if ours == theirs else f"BUT {ours} WERE MEASURED"
        print(f"{case.spec} on {case.key_format}: {theirs} bytes, {verdict}{'; saved' * saves}", flush=True)
        agree &= ours == theirs
    return agree


def tables_agree(phfbench: str) -> bool:
    agree = True
    for spec, key_format, table in TABLES:
        case = Case(spec, key_format, write_keys(key_format, 20_000), table)
        compile_export(phfbench, case, "dev")
        found = re.search(r"map, verified: .*, (\S+) bytes per key", output(case.program, case.keys))
        assert found, "the program prints the size of its map"
        ours = float(measured_row(phfbench, case)["table_bytes_per_key"])
        print(f"{spec} on {key_format} with {table}: {found[1]} bytes per key, measured {ours:.2f}", flush=True)
        agree &= abs(float(found[1]) / ours - 1) <= 0.02
    return agree


def write_user(files: dict[str, str]) -> None:
    """A program in the folder `user`, with the versions that are measured."""
    shutil.rmtree("user", ignore_errors=True)
    Path("user/src").mkdir(parents=True)
    shutil.copy(ROOT / "Cargo.lock", "user")
    for name, text in files.items():
        Path("user", name).write_text(text)


def check_dependencies(spec: str) -> int:
    """Those of the program in `user`, against the export's README. Gives their number."""
    tree = output("cargo", "tree", "--edges", "no-dev", "--prefix", "none", "--format", "{p}|{l}|", folder="user")
    licences = {" ".join(line.split()[:2]).split("|")[0]: line.split("|")[1] for line in tree.splitlines()[2:]}
    readme = Path("project/README.md").read_text()
    stated = re.search(r"about (\d+) crates", readme)
    if not stated or abs(int(stated[1]) - len(licences)) > 2:
        sys.exit(f"{spec} brings {len(licences)} crates, which its `Export` should say")
    for crate, licence in licences.items():
        name, version = crate.split(" v")
        if name == "phf-keys" or all("GPL" in choice for choice in licence.split(" OR ")):
            sys.exit(f"a program that depends on {spec} gets {crate}, under {licence}")
        said = re.search(rf"`{name}` {version}, which is under (.*?)\. ", readme)
        if said and not all(word in said[1] for word in licence.split()):
            sys.exit(f"the README of {spec} has {crate} under {said[1]}, but it is under {licence}")
    return len(licences)


def build_vendored() -> None:
    """With a Cargo that has no registry."""
    Path("user/.cargo").mkdir()
    Path("user/.cargo/config.toml").write_text(output("cargo", "vendor", folder="user"))
    output("env", f"CARGO_HOME={Path('no-cargo').absolute()}", "cargo", "check", "--offline", folder="user")


def survives_misuse(phfbench: str, spec: str, is_vendored: bool) -> None:
    output(phfbench, "export", spec, "--table", "keys", "--inline-keys", "7", "--out", "project")
    manifest = '[package]\nname = "user"\nedition = "2024"\n[dependencies]\nperfect-hash.path = "../project"\n'
    write_user({"Cargo.toml": manifest, "src/main.rs": (ROOT / "tests/fixtures/export-user.rs").read_text()})
    cargo_build("user")
    crates = check_dependencies(spec)
    saves = sorted((ROOT / "tests/fixtures").glob(f"saved-v*/{spec.split(':')[0]}"))
    saves = saves if spec in SAVED + UNSAVED else []
    program = Path(os.environ["CARGO_TARGET_DIR"], "debug/user")
    checksum, *refusals = output("timeout", "60", program, "saved", *saves, folder="user").splitlines()
    if any(output("env", f"RAYON_NUM_THREADS={cores}", program).strip() != checksum for cores in (1, 7)):
        sys.exit(f"{spec} gives other bytes on another number of cores")
    if is_vendored:
        build_vendored()
    facts = f"{crates} crates, {len(refusals)} small sets refused, {len(saves)} earlier formats opened"
    print(f"{spec}: survives misuse with {facts}{'; it builds vendored' * is_vendored}", flush=True)


def files_shown(page: Path) -> dict[str, str]:
    """The blocks of code whose first line is a comment with a file's name."""
    return dict(re.findall(r"```\w+\n(?://|#) (\S+\.(?:rs|toml))\n(.*?)```", page.read_text(), re.DOTALL))


def shown_programs_run(phfbench: str) -> bool:
    """That of the manual and that of its export's README, on a list as people save it; then an earlier manual's."""
    page = ROOT / "docs/export.md"
    untidy = "\ufeffoak\r\n\r\nash\r\n\r\noak\r\n"
    write_user({**files_shown(page), "words.txt": untidy, "keys.txt": untidy})
    command = re.findall(r"^phfbench (export .*)", page.read_text(), re.MULTILINE)[0]
    output(phfbench, *command.split(), folder="user")
    readme = files_shown(Path("user", command.split()[-1], "README.md"))
    first = files_shown(ROOT / "tests/fixtures/export-first-example.md") | {"words.txt": "ash\nbeech\noak\n"}
    answers = []
    for files in [{}, readme, first]:
        for name, text in files.items():
            Path("user", name).write_text(text)
        cargo_build("user")
        answers.append(output("cargo", "run", "--quiet", "--", "oak", "elm", folder="user"))
    print(f"the programs that are shown answer {answers}", flush=True)
    absent = "elm is not in the list\n"
    return answers == ["oak is on line 1\n" + absent, "Some(0)\n", "oak is on line 3\n" + absent]


def times_agree(phfbench: str, cases: list[Case]) -> bool:
    """The two take turns, and each pair gives a ratio."""
    pairs: list[list[tuple[float, float]]] = [[] for _ in cases]
    for _ in range(ROUNDS):
        for case, own in zip(cases, pairs):
            own.append((measured(phfbench, case)[1], exported(case, saves=False)[1]))
    print("\n| SPEC | Harness, ns | Exported, ns | Median ratio |\n| --- | --- | --- | --- |")
    agree = True
    for case, own in zip(cases, pairs):
        ratio = median(theirs / ours for ours, theirs in own)
        ours, theirs = map(median, zip(*own))
        print(f"| {case.spec} | {ours:.1f} | {theirs:.1f} | {ratio:.2f} |")
        agree &= abs(ratio - 1) <= 0.15
    return agree


def main(phfbench: str, is_quick: bool) -> bool:
    for spec in SAVED + UNSAVED + ([] if is_quick else MORE_UNSAVED):
        vendored = [text for text in SAVED + UNSAVED if not is_quick or text.split(":")[0] in VENDORED]
        survives_misuse(phfbench, spec, spec in vendored)
    if not shown_programs_run(phfbench):
        return False
    if is_quick:
        lines = write_keys("lines", 20_000)
        return sizes_agree(phfbench, [Case(spec, "lines", lines) for spec in QUICK], "dev")
    lines = write_keys("lines", 500_000)
    listed = re.findall(r"^(\w+): ", output(phfbench, "list"), re.MULTILINE)
    named = {spec.split(":")[0]: spec for spec in TIMED}
    timed = [Case(named.get(method, method), "lines", lines) for method in listed if method != "stdhashmap"]
    # At 100 000 keys PtrHash in parts falls back to one, and at 130 000 it does not.
    forms = [Case("ptrhash:variant=compact,minimal=false", "lines", write_keys("lines", 100_000))]
    for key_format, specs in FORMS.items():
        keys = write_keys(key_format, 130_000)
        forms += [Case(spec, key_format, keys) for spec in specs]
    sizes = [sizes_agree(phfbench, forms, "dev"), tables_agree(phfbench), sizes_agree(phfbench, timed, "release")]
    return times_agree(phfbench, timed) and all(sizes)


if __name__ == "__main__":
    binary = str(Path(sys.argv[1]).absolute())
    os.chdir(sys.argv[2])
    sys.exit(0 if main(binary, "--quick" in sys.argv) else 1)
