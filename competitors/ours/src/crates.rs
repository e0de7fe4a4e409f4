//! Our crates, as an export copies them.

use phfbench_method::export::Dependency::{self, Compatible, Ours};
use phfbench_method::export::{OurCrate, XXHASH};

const TEMPFILE: Dependency = Compatible("tempfile", "3.27.0", "optional = true");
const THISERROR: Dependency = Compatible("thiserror", "2.0.21", "");

pub static BLOCKS: OurCrate = OurCrate {
    name: "phf-blocks",
    source: &phf_blocks::SOURCE,
    dependencies: &[THISERROR, XXHASH],
    features: "",
};

static RIBBON: OurCrate = OurCrate {
    name: "bumped-ribbon",
    source: &bumped_ribbon::SOURCE,
    dependencies: &[Ours(&BLOCKS), THISERROR],
    features: "",
};

pub static SICHASH: OurCrate = OurCrate {
    name: "sichash",
    source: &sichash::SOURCE,
    dependencies: &[Ours(&BLOCKS), Ours(&RIBBON), TEMPFILE, THISERROR],
    features: r#"stream = ["dep:tempfile"]"#,
};

pub static RECSPLIT: OurCrate = OurCrate {
    name: "recsplit",
    source: &recsplit::SOURCE,
    dependencies: &[Ours(&BLOCKS)],
    features: "",
};

static BUCKETS: OurCrate = OurCrate {
    name: "exact-buckets",
    source: &exact_buckets::SOURCE,
    dependencies: &[Ours(&BLOCKS), Ours(&RECSPLIT)],
    features: "",
};

pub static CONSENSUS: OurCrate = OurCrate {
    name: "consensus",
    source: &consensus::SOURCE,
    dependencies: &[Ours(&BLOCKS), Ours(&BUCKETS)],
    features: "",
};

pub static WBPM: OurCrate = OurCrate {
    name: "wbpm",
    source: &wbpm::SOURCE,
    dependencies: &[Ours(&BLOCKS), Ours(&RIBBON)],
    features: "",
};

pub static SHOCKHASH: OurCrate = OurCrate {
    name: "shockhash",
    source: &shockhash::SOURCE,
    dependencies: &[Ours(&BLOCKS), Ours(&BUCKETS), Ours(&RIBBON)],
    features: "",
};
