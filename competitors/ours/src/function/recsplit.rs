use super::ours::{Construct, Ours};
use phf_blocks::Key;
use phfbench_method::keys::Error;
use phfbench_method::library::{Phases, Settings};
use recsplit::{Builder, RecSplit, Search};

impl Construct for RecSplit {
    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error> {
        let search =
            if settings.text("search") == "paper" { Search::OneByOne } else { Search::Vectors };
        let builder = Builder::new()
            .leaf_size(settings.get("leaf"))
            .bucket_size(settings.get("b"))
            .search(search)
            .threads(settings.threads);
        Ok((builder.build(keys)?, Phases::new()))
    }
}

pub type Function<K> = Ours<K, RecSplit>;
