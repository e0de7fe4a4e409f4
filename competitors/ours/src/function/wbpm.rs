use super::ours::{Construct, Ours};
use phf_blocks::Key;
use phfbench_method::keys::Error;
use phfbench_method::library::{Phases, Settings};

impl Construct for wbpm::Wbpm {
    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error> {
        let builder = wbpm::Builder::new().block_size(settings.get("b")).threads(settings.threads);
        Ok((builder.build(keys)?, Phases::new()))
    }
}

pub type Function<K> = Ours<K, wbpm::Wbpm>;
