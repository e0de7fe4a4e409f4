use super::ours::{Construct, Ours};
use consensus::{Builder, Consensus, Layout};
use phf_blocks::Key;
use phfbench_method::keys::Error;
use phfbench_method::library::{Phases, Settings};

impl Construct for Consensus {
    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error> {
        Ok((builder(settings).build(keys)?, Phases::new()))
    }
}

pub type Function<K> = Ours<K, Consensus>;

pub fn builder(settings: &Settings) -> Builder {
    Builder::new()
        .bucket_size(settings.get("k"))
        .overhead(settings.get("epsilon"))
        .alpha(settings.get("alpha"))
        .leaves(settings.text("leaf") == "8")
        .layout(if settings.text("layout") == "query" { Layout::Query } else { Layout::Levels })
        .threads(settings.threads)
}
