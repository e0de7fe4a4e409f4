use super::cmph_library::{self, Algorithm, Settings};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Bmz;

const C: Parameter = Parameter::new("c", "1.15", Domain::Real(0.93, 10.0), "vertices per key");

impl Method for Bmz {
    fn info(&self) -> Info {
        Info {
            name: "bmz",
            label: "BMZ",
            citation: "Botelho, Gomes and Ziviani, 2004",
            parameters: &[C, PREHASH],
            style: Style::hollow(0x666666, Marker::TriangleLeft),
            ..cmph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "prehash=true,c=", [1.5, 1.3, 1.15, 1.0, 0.93])]
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        super::cmph_export::export(settings(wanted.config), wanted)
    }
}

impl Library for Bmz {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        _threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        cmph_library::build(settings(config), keys, entry)
    }
}

fn settings(config: &Config) -> Settings {
    Settings { algorithm: Algorithm::Bmz, c: config.get("c"), b: None }
}
