use super::ph_hasher::Xxh3;
use super::ph_library::{self, LEVEL_SIZE};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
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
            parameters: &[LEVEL_SIZE, PREHASH],
            style: Style::hollow(0xAA4499, Marker::Diamond),
            ..ph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let sizes = [600, 400, 300, 250, 200, 175, 150, 125, 100];
        vec![Ladder::of(1.0, "prehash=true,level_size=", sizes)]
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let build = "let settings = fmph::BuildConf::hash_lsize_mt(Xxh3, $level_size, $parallel);\n\
            let inner = Inner::from_slice_with_conf(keys, settings);";
        super::ph_export::fingerprinting(wanted, "use ph::fmph;", "fmph::Function<Xxh3>", build)
    }
}

impl Library for Fmph {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        let settings =
            BuildConf::hash_lsize_mt(Xxh3::<K>::NEW, config.get("level_size"), threads > 1);
        let function = Function::from_slice_with_conf(keys, settings);
        let bytes = Some(function.size_bytes());
        Ok(entry.built(
            keys.len(),
            bytes,
            #[inline(always)]
            move |key| function.get(&key).unwrap_or(u64::MAX),
        ))
    }
}
