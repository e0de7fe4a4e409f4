//! How large and how thorough a reproduction is.

use crate::measure::DEFAULT_TURNS;

pub struct Scale {
    pub name: &'static str,
    /// Its expected time and memory.
    pub cost: &'static str,
    pub(super) caveat: &'static str,
    pub memory_limit: u64,
    pub turns: usize,
    /// The keys for the claims on fronts.
    pub(super) n: u64,
    /// The keys for the appendix table: enough that fixed costs do not show in its space.
    pub(super) table_n: u64,
    /// The keys for experiments with very many configurations.
    pub(super) grid_n: u64,
    pub(super) repetitions: usize,
    /// A fixed setting is measured only once on more keys than this.
    pub(super) repeated_n: u64,
    /// Table sizes, with the trials at each.
    pub(super) tables: &'static [(usize, u64)],
    pub(super) scaling: &'static [u64],
    pub(super) pareto: &'static [Sweep],
}

/// The built-in plans at one size, with no limit on the time.
pub struct Sweep {
    pub n: u64,
    /// How many lines of each method, in each of its algorithms, and for minimal forms apart.
    pub lines: usize,
    pub takes_part: fn(&str) -> bool,
    /// Of the settings that verdicts rest on. Unless it is 1, the sweep repeats as usual too.
    pub repetitions: usize,
}

const K: u64 = 1000;
const M: u64 = 1000 * K;

/// Every method, on the whole plan.
const fn whole(n: u64, repetitions: usize) -> Sweep {
    Sweep { n, lines: usize::MAX, takes_part: |_| true, repetitions }
}

/// The paper too leaves uncompetitive methods out at its largest size.
fn is_competitive(method: &str) -> bool {
    !["bmz", "chm", "fch", "bdz", "fmphgo", "phast", "wbpm", "rustphf"].contains(&method)
}

const STANDARD: Scale = Scale {
    name: "standard",
    cost: "expect about an hour and 4 GB, with up to 20 million keys",
    caveat: "",
    memory_limit: 8 << 30,
    turns: DEFAULT_TURNS,
    n: 5 * M,
    table_n: 5 * M,
    grid_n: M,
    repetitions: 3,
    repeated_n: 10 * M,
    tables: &[(500, 1001), (5000, 201), (50_000, 51), (500_000, 11)],
    scaling: &[M, 2 * M, 5 * M, 10 * M, 20 * M],
    pareto: &[whole(M, 3), whole(5 * M, 3)],
};

pub static SCALES: [Scale; 4] = [
    Scale {
        name: "smoke",
        cost: "under a minute and 1 GB; it shows that all works",
        caveat: "At scale smoke the sets are tiny and times are noise, so verdicts on time say little of the paper.",
        memory_limit: 8 << 30,
        turns: 5,
        n: 20 * K,
        table_n: M,
        grid_n: 8 * K,
        repetitions: 1,
        repeated_n: 0,
        tables: &[(500, 101), (5000, 11)],
        scaling: &[8 * K, 40 * K],
        pareto: &[
            Sweep { lines: 2, ..whole(10 * K, 3) },
            Sweep { lines: 4, ..whole(20 * K, 3) },
            Sweep { lines: 2, takes_part: is_competitive, ..whole(40 * K, 1) },
        ],
    },
    STANDARD,
    Scale {
        name: "large",
        cost: "expect 100 minutes and 12 GB, with up to 100 million keys",
        memory_limit: 12 << 30,
        repeated_n: u64::MAX,
        scaling: &[M, 2 * M, 5 * M, 10 * M, 20 * M, 50 * M, 100 * M],
        ..STANDARD
    },
    Scale {
        name: "paper",
        cost: "expect about 8 hours and 24 GB, with up to 200 million keys",
        caveat: "",
        memory_limit: 24 << 30,
        turns: DEFAULT_TURNS,
        n: 5 * M,
        table_n: 5 * M,
        grid_n: 5 * M,
        repetitions: 5,
        repeated_n: u64::MAX,
        tables: &[(500, 5001), (5000, 1001), (50_000, 501), (500_000, 101)],
        scaling: &[M, 2 * M, 5 * M, 10 * M, 20 * M, 50 * M, 100 * M, 200 * M],
        pareto: &[
            whole(M, 5),
            whole(5 * M, 5),
            Sweep { takes_part: is_competitive, ..whole(20 * M, 5) },
        ],
    },
];
