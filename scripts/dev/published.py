"""What the page of results says beyond the stored rows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Workload:
    title: str
    # The run and its picture lie in results/.
    run: str
    picture: str
    picture_shows: str
    about: str
    # The commands that make its keys.
    preparation: tuple[str, ...] = ()


@dataclass(frozen=True)
class Size:
    """A function's bits per key as someone else published them, and our run of the same setting."""

    spec: str
    bits: float
    source: str
    run: str
    explanation: str = ""


# A virtual machine gives only the numbers of its processor.
PROCESSORS = {
    "AMD EPYC (family 25, model 1)": "a shared AMD EPYC (Zen 3)",
    "AMD EPYC (family 26, model 2)": "a shared AMD EPYC (Zen 5)",
}

WORKLOADS = [
    Workload(
        title="Five million strings",
        run="standard/pareto-5M",
        picture="standard/pareto-5M-today.svg",
        picture_shows="Construction throughput against space, at six load factors",
        about="The keys are random strings of 10 to 50 bytes, as in the SicHash paper, and the run is part of its "
        "reproduction. `phfbench sweep --n 5M` gives the short answer alone, in under ten minutes. A "
        "[challenge](../scripts/dev/README.md#challenge-a-runs-verdicts) overturned no verdict among today's methods, "
        "and no claim. Among the paper's methods, PTHash has the fastest minimal queries only narrowly: the challenge "
        "found a SicHash with `alpha=0.99`, which the run lacks, that takes 4% less time.",
    ),
    Workload(
        title="A hundred million integers",
        run="sweep-100M",
        picture="sweep-100M/query.svg",
        picture_shows="Query time against space, at six load factors",
        about="The keys are random integers of 64 bits. A sweep of so many measures only "
        "[the leading settings](../docs/scale.md#large-sets). A challenge overturned none of its verdicts.",
    ),
    Workload(
        title="A dictionary as a table",
        run="dictionary",
        picture="dictionary/lookup.svg",
        picture_shows="Lookup time against the memory of the whole table",
        about="The keys are the 348 454 words of Debian's `wamerican-huge`, which comes from Kevin Atkinson's SCOWL. "
        "A [table](../docs/usage.md#compare-with-a-hash-map) holds each word with a value of eight bytes, and 30% of "
        "the lookups are for absent words.",
        preparation=("cp /usr/share/dict/american-english-huge .",),
    ),
    Workload(
        title="The 31-mers of a genome",
        run="genome",
        picture="genome/latency.svg",
        picture_shows="Latency against space",
        about="The keys are the canonical 31-mers of *E. coli* 536 (NCBI NC_008253), from Debian's `bowtie-examples`. "
        "*Latency* is the time of a query whose key depends on the answer before, as in walking a de Bruijn graph.",
        preparation=("cp /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz .",),
    ),
    Workload(
        title="A thousand keywords as a table",
        run="keywords",
        picture="keywords/lookup.svg",
        picture_shows="Lookup time against the memory of the whole table",
        about="The keys are the 957 keywords of SQL Anywhere in David Fishburn's syntax file, from Debian's "
        "`vim-runtime`. A table holds each with a value of eight bytes.",
        preparation=(
            """awk '$2 == "keyword" && $3 !~ /Function|Option/ {for (i = 4; i <= NF; i++) print $i}' \\""",
            "  /usr/share/vim/vim90/syntax/sqlanywhere.vim > keywords.txt",
        ),
    ),
]

# For each claim that differs.
CAUSES = {
    "the minimal variant's queries cost a little more": (
        "Each percent of keys that must be mapped to an empty slot adds 0.6 ns, which weighs more beside our query "
        "of 19 ns: 7% at load 0.98, 16% at the paper's 0.95 and 33% at 0.9."
    ),
    "its lead is up to three times": (
        "That lead lies close to the least space that CHD and PTHash reach, where their times rise steeply. From 1.61 "
        "bits on, where the paper's table begins, the largest is 6.7. Our SicHash builds 1.9 times as fast as the "
        "authors', which leaves 3.5."
    ),
    "placement and retrieval take equal time": (
        "The two are equal, but hashing and partitioning the keys take a third part that the paper does not count, "
        "and that shrinks to 23% on integers."
    ),
}

SCALING = (
    "The reproduction above repeats its `scaling` up to ten million keys. This run takes that experiment further, and "
    "judges its four claims again. The cause of the one that differs is given above."
)

NOT_REPEATED = [
    "Its scaling reaches 200 million keys, and ours 100 million, in the run below.",
    "It also has fronts at 20 million keys, and on two more machines. Ours are at 1 and 5 million, on one machine.",
    "Its SicHash, RecSplit and WBPM are their authors' C++, and its BBHash is too. We run Rust implementations.",
]

# The bits per key of their C++, and its times to build and to query as multiples of PHast-R's.
AUTHORS = {
    "sichash": "1.750, 2.3, 4.0",
    "sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true": "2.048, 2.4, 5.1",
    "recsplit": "1.809, 2.2, 9",
    "consensus": "1.500, 9, 8.4",
}

# The time to build as a multiple of their SicHash's.
AUTHORS_IN_THE_PAPERS_FIELD = {
    "recsplit:leaf=5,search=paper": "1.3",
    "pthash:alpha=0.95,c=6,minimal=true": "1.4",
}

SOURCES = {
    "A": "the output of MPHF-Experiments for 300 million strings, in `data/comparison_3e8.txt` of the repository "
    "RagnarGrootKoerkamp/PtrHash. Its RecSplit is the SIMD version.",
    "B": "the README of jermp/pthash, as the `pthash` crate bundles it, for 100 million keys.",
}

SIZES = [
    Size("fmph:prehash=true", 2.8032, "A", "sizes/strings"),
    Size("fmph:level_size=200,prehash=true", 3.4005, "A", "sizes/strings"),
    Size("fmphgo:prehash=true", 2.2125, "A", "sizes/strings"),
    Size("chd:b=3,minimal=true,prehash=true", 2.2658, "A", "sizes/strings"),
    Size("ptrhash:lambda=3", 2.9909, "A", "sizes/strings"),
    Size("ptrhash:variant=compact,lambda=3.5,remap=cacheline", 2.4036, "A", "sizes/strings"),
    Size("shockhash", 1.618, "A", "sizes/strings"),
    Size("consensus:k=256,epsilon=0.1", 1.5782, "A", "sizes/strings"),
    Size("consensus", 1.4934, "A", "sizes/strings"),
    Size("recsplit", 1.8122, "A", "sizes/strings"),
    Size("sichash:alpha=0.9,p1=0.21,p2=0.78,minimal=true", 2.4112, "A", "sizes/strings"),
    Size(
        "sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true",
        2.08,
        "A",
        "sizes/strings",
        "With `p1=0.44,p2=0.3` we get 2.077, so that source probably ran those shares. With the ones here, the paper "
        "gives 2.04 and the authors' C++ took 2.048.",
    ),
    Size("pthash:alpha=0.88,c=11,encoder=dd,minimal=true", 4.05, "B", "sizes/integers"),
    Size("pthash:encoder=dd,minimal=true", 3.23, "B", "sizes/integers"),
    Size(
        "pthash:alpha=0.99,encoder=cc,minimal=true",
        3.36,
        "B",
        "sizes/integers",
        "Each pilot of an array has as many bits as the largest. One more in the larger array, with its 0.184 pilots for each key, gives their size.",
    ),
]
