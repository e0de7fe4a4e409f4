use super::ph_library::{self, LEVEL_SIZE, Xxh3};
use crate::{Built, Config, Info, Ladder, Marker, Method, Request, Style};
use ph::GetSize;
use ph::fmph::{BuildConf, Function};

pub struct Fmph;

impl Method for Fmph {
    fn info(&self) -> Info {
        Info {
            name: "fmph",
            label: "FMPH",
            citation: "Beling, ACM JEA 2023",
            parameters: &[LEVEL_SIZE],
            style: Style::hollow(0xAA4499, Marker::Diamond),
            ..ph_library::INFO
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::minimal("level_size=", [(2, 400), (0, 200), (1, 150), (2, 125), (0, 100)])]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let settings = BuildConf::hash_lsize_mt(Xxh3, config.get("level_size"), threads > 1);
        let function = Function::from_slice_with_conf(keys, settings);
        let bytes = function.size_bytes();
        Ok(Built::new(keys.len(), Some(bytes), move |key| function.get(key).unwrap_or(u64::MAX)))
    }
}
