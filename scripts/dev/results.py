"""`scripts/dev/run results check|update`: makes results/README.md and the README's table from the stored rows.

`check` exits with 1 if either says anything else. What no row can tell is in published.py.
"""

import difflib
import json
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from bench import TIMES, Bench, Json, Row, method_of, rows, table
from published import (
    AUTHORS,
    AUTHORS_IN_THE_PAPERS_FIELD,
    CAUSES,
    NOT_REPEATED,
    PROCESSORS,
    SCALING,
    SIZES,
    SOURCES,
    WORKLOADS,
    Workload,
)

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "results"

# A size that differs from a published one by more needs an explanation.
SAME_SIZE = 0.01

# Every clone has all of results/.
MOST_BYTES = 10**7


@dataclass(frozen=True)
class Need:
    words: str
    flags: str


FUNCTION_NEEDS = [
    Need("A good balance", "--minimal"),
    Need("The fastest queries", "--minimal --optimize query"),
    Need("The fastest build", "--minimal --optimize build"),
    Need("The least space", "--minimal --optimize space"),
    Need("The fastest queries, with empty slots allowed", "--optimize query"),
]
LATENCY_NEED = Need("The lowest latency", "--minimal --optimize latency")
TABLE_NEEDS = [
    Need("A good balance", ""),
    Need("A good balance, in a table that a program can embed", "--embeddable"),
    Need("The fastest lookups", "--optimize query"),
    Need("The fastest build", "--optimize build"),
    Need("The least space", "--optimize space"),
]

# Each time with its heading.
FUNCTION_TIMES = {"build": "Build", "query": "Query", "latency": "Latency"}
TABLE_TIMES = {"table_build": "Build", "lookup": "Lookup"}


def markdown(header: list[str], lines: list[list[str]], numbers: range = range(0)) -> str:
    rule = ["---:" if column in numbers else "---" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, rule, *lines])


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def nanoseconds(time: float) -> str:
    return f"{time:.1f}" if time < 100 else f"{time:.0f}"


def multiple(choice: Json, reference: Json, time: str) -> str:
    ratio = choice["times"][time]["ns"] / reference["times"][time]["ns"]
    return f"{ratio:.2f}" if ratio < 1 else f"{ratio:.1f}"


def manifest(run: Path) -> Json:
    fields: Json = json.loads((run / "run.json").read_text())
    if fields["unfinished"] or fields["resumed_with"]:
        sys.exit(f"error: {run} was not measured whole and in one piece")
    return fields


def origin(fields: Json) -> str:
    day = datetime.fromisoformat(fields["started"]).date()
    processor = PROCESSORS[fields["machine"]["cpu"]]
    return f"It was measured on {day}, at commit {fields['build']['commit'][:7]}, on {processor}."


def picture(file: str, shows: str) -> str:
    if not (RESULTS / file).exists():
        sys.exit(f"error: results/{file} is missing")
    return f"![{shows}]({file})"


def command(fields: Json) -> str:
    """Without the folder that the container mounted."""
    words = shlex.join(fields["command_line"][1:])
    return "phfbench " + re.sub(r" --out \S+|(?<= )/results/", "", words)


def needs_of(fields: Json, measured_times: list[str]) -> list[Need]:
    """Those that a run can answer."""
    if fields.get("table"):
        return TABLE_NEEDS
    needs = FUNCTION_NEEDS if min(fields["load_factors"]) < 1 else FUNCTION_NEEDS[:-1]
    return [LATENCY_NEED, *needs] if "latency" in measured_times else needs


class Page:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.labels = dict(re.findall(r"^(\w+): (.*?), ", bench.output("list"), re.MULTILINE))
        self.answers = {workload: self.short_answer(workload) for workload in WORKLOADS}

    def winner(self, advice: Json) -> str:
        choice = advice["choices"][0]
        text = f"**{self.labels[choice['method']]}**"
        if "phfbench" in choice["library"]:
            text += " (phfbench's variant)" if choice["is_own_variant"] else " (phfbench)"
        if advice["tied_with"]:
            text += f", tied with {listed([self.labels[method] for method in advice['tied_with']])}"
        if advice["lead"] == "narrow":
            text += ", narrowly"
        elif advice["lead"] not in ("beyond_noise", "within_noise"):
            text += ", unconfirmed"
        return text

    def short_answer(self, workload: Workload) -> str:
        run = RESULTS / workload.run
        fields = manifest(run)
        is_table = bool(fields.get("table"))
        space = "table_bytes_per_key" if is_table else "bits_per_key"
        headings = TABLE_TIMES if is_table else FUNCTION_TIMES
        measured = self.bench.advice(run)["choices"][0]["times"]
        headings = {time: heading for time, heading in headings.items() if time in measured}
        lines = []
        for need in needs_of(fields, list(headings)):
            advice = self.bench.advice(run, *need.flags.split())
            choice = advice["choices"][0]
            times = [nanoseconds(choice["times"][time]["ns"]) for time in headings]
            lines.append([need.words, self.winner(advice), f"{choice[space]:.2f}", *times, f"`{choice['short_spec']}`"])
        header = ["You need", "Take", "Bytes" if is_table else "Bits", *headings.values(), "SPEC"]
        return markdown(header, lines, range(2, len(header) - 1))

    def workload(self, workload: Workload) -> list[str]:
        fields = manifest(RESULTS / workload.run.split("/")[0])
        return [
            f"## {workload.title}",
            f"{workload.about} {origin(fields)}",
            self.answers[workload],
            picture(workload.picture, workload.picture_shows),
            "\n".join(["```sh", *workload.preparation, command(fields), "```"]),
        ]

    def best(self, run: Path) -> list[str]:
        """The table of each method's best minimal functions, and the paragraphs below it."""
        shown = self.bench.output("show", run, "--best", "--load-factors", 1, "--format", "markdown")
        return shown.strip().split("\n\n")[1:]

    def every_method(self) -> list[str]:
        run = RESULTS / WORKLOADS[0].run
        lines, *notes = self.best(run)
        of_fewer_keys = self.best(RESULTS / "standard/pareto-1M")[0]
        stored = rows(run)
        built = {row["method"] for row in stored if row["status"] == "ok"}
        reasons = {row["method"]: row["message"] for row in stored if row["method"] not in built}
        for method, reason in reasons.items():
            label = self.labels[method]
            # A method's further lines leave its name out.
            (own,) = re.findall(rf"^\| {label} (\|.*(?:\n\|  \|.*)*)", of_fewer_keys, re.MULTILINE)
            lines += f"\n| {label}, on one million {own}"
            notes.append(f"{label} was measured on fewer keys: {reason}.")
        return [
            "## Every method at its best",
            (
                "These are each method's smallest minimal function and its fastest to build and to query, on the five "
                "million strings above. A SPEC is the method's name in `phfbench list`, a colon and the setting."
            ),
            lines,
            *notes,
        ]

    def settings(self, run: str) -> dict[str, Json]:
        """All of a run's functions, by their short SPECs."""
        advice = self.bench.advice(RESULTS / run, "--optimize", "space", "--top", 999)
        return {choice["short_spec"]: choice | {"n": advice["n"]} for choice in advice["choices"]}

    def implementations(self) -> list[str]:
        today = self.settings(WORKLOADS[0].run)
        tuned = []
        for text, theirs in AUTHORS.items():
            ratios = [multiple(today[text], today["phastr"], time) for time in TIMES]
            tuned.append([f"`{text}`", f"{today[text]['bits_per_key']:.3f}", *ratios, theirs])
        paper = self.settings("standard/parameters")
        plain = []
        for text, theirs in AUTHORS_IN_THE_PAPERS_FIELD.items():
            plain.append([f"`{text}`", multiple(paper[text], paper["sichash:placement=paper"], "build"), theirs])
        return [
            "## Our implementations beside the authors'",
            (
                "Times here are multiples of those of PHast-R's default, on five million strings. The authors' C++ was "
                "timed on a Zen 4, so its column is only a rough guide. For RecSplit it is their SIMD version."
            ),
            markdown(["SPEC", "Bits", "Build", "Query", "The authors' bits, build and query"], tuned, range(1, 4)),
            (
                "The claims are tested with the paper's algorithms, without our tuning. These build times are multiples "
                "of that of `sichash:placement=paper`, and for the authors' C++, on a Zen 5, of their SicHash's. PTHash "
                "is its authors' code in both columns."
            ),
            markdown(["SPEC", "Here", "The authors' C++"], plain, range(1, 3)),
        ]

    def sizes(self) -> list[str]:
        runs = {run: self.settings(run) for run in {size.run for size in SIZES}}
        lines = []
        for size in SIZES:
            ours = runs[size.run][size.spec]
            bits = ours["bits_per_key"]
            gap = bits / size.bits - 1
            if (abs(gap) > SAME_SIZE) != bool(size.explanation):
                sys.exit(f"error: {size.spec} differs by {gap:.1%}; explain those, and only those, beyond 1%")
            figures = [f"{ours['n'] // 10**6}M", f"{bits:.3f}", str(size.bits), f"{abs(gap):.1%}"]
            lines.append([f"`{size.spec}`", *figures, size.source, size.explanation])
        header = ["SPEC", "Our keys", "Our bits", "Their bits", "Difference", "Source", "Why they differ"]
        return [
            "## Our sizes beside published ones",
            "Space does not depend on the machine, so it shows whether a method is run as its authors run it.",
            markdown(header, lines, range(1, 5)),
            "\n".join(f"- **{name}** is {source}" for name, source in SOURCES.items()),
        ]

    def text(self) -> str:
        parts = [
            "# Results",
            (
                "This page is made from the rows in this folder by `scripts/dev/run results update`. "
                "All runs were made in the Docker image, with one thread."
            ),
            (
                "Space is per key, and times are nanoseconds per key or per query. Functions are minimal unless a row says "
                "otherwise, but a table may have empty slots, and is charged for them. A *SPEC* names a method and its setting, and `phfbench export SPEC` makes a Rust library of it. "
                "Methods are *tied* if noise may explain their difference. One wins *narrowly* if it leads by so little "
                "that an untried setting of another may beat it. [Terms](../docs/terms.md) defines the other "
                "words, and the [known biases](../docs/method.md#known-biases) bear on every time."
            ),
        ]
        for workload in WORKLOADS:
            parts += self.workload(workload)
        parts += [*self.every_method(), *claims(), *scaling()]
        parts += [*self.implementations(), *self.awkward_keys(), *self.sizes()]
        return "\n\n".join(parts) + "\n"

    def awkward_keys(self) -> list[str]:
        trials = table(RESULTS / "awkward.csv")
        faults: dict[tuple[str, str, str], list[str]] = {}
        for trial in trials:
            if trial["status"] != "passed":
                setting = self.labels[method_of(trial["spec"])]
                setting += "".join(f" with `{hasher}`" for hasher in re.findall(r"hasher=\w+", trial["spec"]))
                keys = f"a set of size {trial['n']}" if trial["family"] == "tiny sets" else trial["family"]
                known = faults.setdefault((f"{trial['library']} {trial['version']}", setting, trial["status"]), [])
                known += [keys] if keys not in known else []
        libraries = {f"{trial['library']} {trial['version']}" for trial in trials}
        sound = sorted(libraries - {library for library, *_ in faults})
        lines = [[library, setting, status, listed(keys)] for (library, setting, status), keys in faults.items()]
        return [
            "## Awkward keys",
            (
                "Every preset was built on [regular and tiny sets of keys](../scripts/dev/README.md#awkward-keys). "
                f"[All trials](awkward.csv) passed for {listed(sound)}. These did not:"
            ),
            markdown(["Library", "Method", "It", "On"], lines),
        ]


def verdicts(heading: str, judged: list[Row]) -> str:
    lines = [[claim["claim"], f"**{claim['verdict']}**", claim["measured"]] for claim in judged]
    return markdown([heading, "Verdict", "Measured"], lines)


def claims() -> list[str]:
    judged = table(RESULTS / "standard/claims.csv")
    differing = {claim["claim"] for claim in judged if claim["verdict"] == "differs"}
    if differing != CAUSES.keys():
        sys.exit(f"error: give a cause for these claims, and for no other: {sorted(differing)}")
    parts = [
        "## The SicHash paper's claims",
        (
            "[The reproduction](../docs/reproducing.md#how-claims-are-tested) gives each claim "
            "[a criterion](standard/claims.csv). Brackets hold 95% intervals. The claims on time are tested with our "
            "code for the paper's algorithms, and not with the authors'."
        ),
    ]
    for subject in ["space", "time"]:
        own = [claim for claim in judged if claim["subject"] == subject]
        parts.append(verdicts(f"On {subject}, the paper says that", own))
    parts.append("\n".join(f"- **Why “{claim}” differs:** {cause}" for claim, cause in CAUSES.items()))
    parts.append(picture("standard/pareto-5M-paper.svg", "Construction throughput against space, in the paper's field"))
    parts.append("These experiments of the paper are not repeated in full:")
    return [*parts, "\n".join(f"- {gap}" for gap in NOT_REPEATED)]


def scaling() -> list[str]:
    run = RESULTS / "scaling-100M"
    fields = manifest(run)
    judged = [claim for claim in table(run / "claims.csv") if claim["verdict"] != "not_measured"]
    return [
        "## The paper's scaling, up to a hundred million keys",
        f"{SCALING} {origin(fields)}",
        verdicts("The paper says that", judged),
        picture("scaling-100M/scaling-paper.svg", "Throughput against the number of keys, here and in the paper"),
        "\n".join(["```sh", command(fields), "```"]),
    ]


def stored_bytes() -> int:
    """Of what results/ would hold after `git add`."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    files = [RESULTS / name for name in subprocess.check_output(listing, cwd=RESULTS, text=True).split("\0")]
    return sum(file.stat().st_size for file in files if file.is_file())


def main(bench: Bench, is_update: bool) -> bool:
    stored = stored_bytes()
    if stored > MOST_BYTES:
        sys.exit(f"error: results/ has {stored / 1e6:.1f} MB, and may have {MOST_BYTES / 1e6:.0f}")
    page = Page(bench)
    readme = (ROOT / "README.md").read_text()
    old_table = re.search(r"^\| You need \|.*?(?=\n\n)", readme, re.MULTILINE | re.DOTALL)
    if not old_table:
        sys.exit("error: the README has no table that begins with `You need`")
    wanted = {
        RESULTS / "README.md": page.text(),
        ROOT / "README.md": readme.replace(old_table[0], page.answers[WORKLOADS[0]]),
    }
    differences: list[str] = []
    for file, text in wanted.items():
        if is_update:
            file.write_text(text)
        differences += difflib.unified_diff(file.read_text().splitlines(), text.splitlines(), str(file), lineterm="")
    if differences:
        print("\n".join([*differences, "The rows say otherwise. Run `scripts/dev/run results update`."]))
    return not differences


if __name__ == "__main__":
    if sys.argv[3:] not in (["check"], ["update"]):
        sys.exit("usage: scripts/dev/run results check|update")
    sys.exit(0 if main(Bench(sys.argv[1]), sys.argv[3] == "update") else 1)
