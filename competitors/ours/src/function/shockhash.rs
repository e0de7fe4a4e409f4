use super::ours::{Construct, Ours};
use phf_blocks::Key;
use phfbench_method::keys::Error;
use phfbench_method::library::{Phases, Settings};
use shockhash::{ShockHash, morphis};

impl Construct for ShockHash {
    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error> {
        let builder = shockhash::Builder::new().leaf_size(settings.get("leaf"));
        Ok((builder.threads(settings.threads).build(keys)?, Phases::new()))
    }
}

impl Construct for morphis::MorphisHash {
    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error> {
        let builder = morphis::Builder::new().leaf_size(settings.get("leaf"));
        Ok((builder.threads(settings.threads).build(keys)?, Phases::new()))
    }
}

pub type Shock<K> = Ours<K, ShockHash>;
pub type Morphis<K> = Ours<K, morphis::MorphisHash>;
