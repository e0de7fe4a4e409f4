//! A hash map from key to index, as a baseline.

pub mod of_bytes;
pub mod of_integers;

use phfbench_method::anyhow::{Error, Result};
use phfbench_method::export::{Dependency, Export, Parts, Wanted};
use phfbench_method::keys::{Bytes, Integers};
use phfbench_method::{
    Built, Config, Info, Ladder, Marker, Method, Request, SpecError, Style, built,
};

pub struct HashMap;

impl Method for HashMap {
    fn info(&self) -> Info {
        Info {
            name: "hashmap",
            label: "Hash map",
            citation: "A SwissTable from key to index, which stores the keys: a baseline",
            library: "hashbrown",
            version: "0.16.1",
            style: Style::hollow(0x999999, Marker::Plus),
            parallel: false,
            ..Info::USUAL
        }
    }

    fn is_baseline(&self) -> bool {
        true
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "", [""])]
    }

    fn build<'keys>(
        &self,
        _config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> Result<Built<'keys>> {
        Ok(built!(Bytes, of_bytes::Map::new(keys).map_err(Error::from_boxed)?))
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        _config: &Config,
        keys: &'keys [u64],
        _threads: usize,
    ) -> Result<Built<'keys>> {
        Ok(built!(Integers, of_integers::Map::new(keys).map_err(Error::from_boxed)?))
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let file = if wanted.integers {
            include_str!("of_integers.rs")
        } else {
            include_str!("of_bytes.rs")
        };
        let parts = Parts {
            files: &[file],
            form: "Map",
            build: "Function::new(keys)",
            dependencies: &[Dependency::Pinned(
                "hashbrown",
                self.info().version,
                "default-features = false",
            )],
            foreign_key: "gets `None`",
            get_is_optional: true,
            ..Parts::USUAL
        };
        parts.assemble(wanted)
    }
}
