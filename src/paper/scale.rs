//! How large and how thorough a reproduction is.

pub struct Scale {
    pub name: &'static str,
    /// Its expected time and memory.
    pub cost: &'static str,
    pub(super) caveat: &'static str,
    pub memory_limit: u64,
    /// The keys for the claims on fronts.
    pub(super) n: u64,
    /// The keys for the appendix table: enough that fixed costs do not show in its space.
    pub(super) table_n: u64,
    /// The keys for experiments with very many configurations.
    pub(super) grid_n: u64,
    pub(super) repetitions: u32,
    /// Table sizes, with the trials at each.
    pub(super) tables: &'static [(usize, u64)],
    pub(super) scaling: &'static [u64],
    /// The sizes of the sweeps, with their budgets in seconds.
    pub(super) pareto: &'static [(u64, u64)],
    pub(super) heatmap_seconds: u64,
}

const K: u64 = 1000;
const M: u64 = 1000 * K;

pub static SCALES: [Scale; 3] = [
    Scale {
        name: "smoke",
        cost: "under a minute and 1 GB; it shows that all works",
        caveat: "At scale smoke the sets are tiny and times are noise, so verdicts on time say little of the paper.",
        memory_limit: 8 << 30,
        n: 20 * K,
        table_n: M,
        grid_n: 10 * K,
        repetitions: 1,
        tables: &[(500, 101), (5000, 11)],
        scaling: &[10 * K, 40 * K],
        pareto: &[(10 * K, 3), (20 * K, 10), (40 * K, 3)],
        heatmap_seconds: 3,
    },
    Scale {
        name: "standard",
        cost: "about 50 minutes and 2 GB, with up to 20 million keys",
        caveat: "",
        memory_limit: 8 << 30,
        n: 5 * M,
        table_n: 5 * M,
        grid_n: M,
        repetitions: 3,
        tables: &[(500, 1001), (5000, 201), (50_000, 51), (500_000, 11)],
        scaling: &[M, 5 * M, 20 * M],
        pareto: &[(M, 80), (5 * M, 720)],
        heatmap_seconds: 100,
    },
    Scale {
        name: "paper",
        cost: "expect about 12 hours and 28 GB, with up to 200 million keys",
        caveat: "",
        memory_limit: 24 << 30,
        n: 5 * M,
        table_n: 5 * M,
        grid_n: 5 * M,
        repetitions: 5,
        tables: &[(500, 5001), (5000, 1001), (50_000, 501), (500_000, 101)],
        scaling: &[M, 2 * M, 5 * M, 10 * M, 20 * M, 50 * M, 100 * M, 200 * M],
        pareto: &[(M, 900), (5 * M, 3600), (20 * M, 10_800)],
        heatmap_seconds: 3600,
    },
];
